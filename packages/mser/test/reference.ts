// MSER straight from its definition: slow, and only for small inputs.

export function coordinates(index, dims) {
  let rest = index;
  return dims.map((size) => {
    const at = rest % size;
    rest = (rest - at) / size;
    return at;
  });
}

function moves(axes, connectivity) {
  let all = [[]];
  for (let axis = 0; axis < axes; axis++)
    all = all.flatMap((move) => [-1, 0, 1].map((step) => [...move, step]));
  return all.filter((move) => connectivity === "full" || move.filter(Boolean).length === 1);
}

/** The component of { value ≤ level } around `seed`, ascending. */
export function component({ data, dims }, seed, level, connectivity = "full") {
  const steps = moves(dims.length, connectivity);
  const members = new Set([seed]);
  for (const index of members) {
    const here = coordinates(index, dims);
    for (const step of steps) {
      let next = 0;
      for (let axis = dims.length - 1; axis >= 0; axis--) {
        const at = here[axis] + step[axis];
        next = at < 0 || at >= dims[axis] ? Number.NaN : next * dims[axis] + at;
      }
      if (next >= 0 && data[next] <= level) members.add(next);
    }
  }
  return [...members].sort((a, b) => a - b);
}

function componentTree(volume, connectivity) {
  const { data } = volume;
  const nodes = [];
  for (const seed of [...data.keys()].sort((a, b) => data[a] - data[b] || a - b)) {
    if (nodes.some((node) => node.level === data[seed] && node.pixels.includes(seed))) continue;
    const pixels = component(volume, seed, data[seed], connectivity);
    nodes.push({ seed, level: data[seed], pixels, area: pixels.length });
  }
  for (const node of nodes) {
    node.ancestors = nodes.filter((other) => other.level > node.level && other.pixels.includes(node.seed));
  }
  return nodes;
}

function describe({ pixels }, dims) {
  const points = pixels.map((index) => coordinates(index, dims));
  const average = (term) => points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const mean = dims.map((_, a) => average((p) => p[a]));
  const covariance = dims.flatMap((_, a) =>
    dims.slice(a).map((_, i) => average((p) => (p[a] - mean[a]) * (p[a + i] - mean[a + i]))),
  );
  const extreme = (pick) => dims.map((_, a) => pick(...points.map((p) => p[a])));
  return { mean, covariance, bounds: { min: extreme(Math.min), max: extreme(Math.max) } };
}

export function referenceDarkMser(volume, options) {
  const { delta, minPixels, maxPixels, maxVariation, minDiversity, connectivity } = options;
  const { fround } = Math;
  const nodes = componentTree(volume, connectivity);
  for (const node of nodes) {
    const top = node.ancestors.findLast(({ level }) => level <= node.level + delta) ?? node;
    node.variation = fround((top.area - node.area) / node.area);
  }
  for (const node of nodes) {
    const parent = node.ancestors[0] ?? node;
    if (parent.level <= node.level + 1) (node.variation < parent.variation ? parent : node).unstable = true;
  }
  const stats = {
    extremal: nodes.length,
    unstable: 0,
    tooUnstable: 0,
    tooBig: 0,
    tooSmall: 0,
    duplicates: 0,
  };
  for (const node of nodes.toReversed()) {
    node.enclosing = node.ancestors.find(({ kept }) => kept);
    const outer = node.enclosing?.area ?? volume.data.length;
    if (node.unstable) stats.unstable++;
    else if (node.variation >= fround(maxVariation)) stats.tooUnstable++;
    else if (node.area > maxPixels) stats.tooBig++;
    else if (node.area < minPixels) stats.tooSmall++;
    else if (minDiversity < 1 && fround((outer - node.area) / outer) < fround(minDiversity))
      stats.duplicates++;
    else node.kept = true;
  }
  const kept = nodes.filter((node) => node.kept);
  const regions = kept.map((node) => {
    const { seed, level, area, variation, pixels } = node;
    return {
      seed,
      level,
      area,
      variation,
      pixels,
      parent: kept.indexOf(node.enclosing),
      ...describe(node, volume.dims),
    };
  });
  return { regions, stats };
}
