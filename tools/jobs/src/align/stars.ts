// Star fields and other images of small bright points, which all look alike and are told apart by their pattern.
import { resize } from "@vl/core/image";
import { invertTransform, type Transform } from "@vl/geometry";
import type { Gray } from "../working-image";
import type { Verified } from "./judge";
import { type FitSettings, fitModel, type Match } from "./matches";
import { distance, mapPoint, type Point } from "./points";
import { boundsOf } from "./regions";
import { isInterior } from "./verdict";
import { overlapOf, type Pair } from "./views";

interface Star extends Point {
  flux: number;
}

/** A star, and the shape that it makes with two neighbours: the ratio of the two sides, as a complex number. */
interface Triangle {
  apex: Star;
  shape: Point;
}

const BACKGROUND_PIXELS = 24;
/** A star's peak lies this many times the median deviation above the background, or more. */
const PEAK_DEVIATIONS = 8;
/** In a star field, no more than this share of the pixels are that far from the background. */
const MOST_BRIGHT_SHARE = 0.02;
const RADIUS = 3;
/** A star has faded this many pixels from its peak, and the stroke of a letter has not. */
const FADED = 6;
const MOST_STARS = 200;
const PATTERN_STARS = 60;
const NEIGHBOURS = 5;
const SHAPE_TOLERANCE = 0.02;
const TOLERANCE_PIXELS = 2;
const LEAST_MATCHES = 8;
const LEAST_AGREEMENT = 0.4;
/** The matches must span this share of the overlap's width and height, or they are a caption's letters. */
const LEAST_SPAN = 0.5;

/** Each pixel less the local background, and the level above which it may be a star's peak. Nothing if many are. */
function withoutBackground(image: Gray): { light: Int16Array; threshold: number } | undefined {
  const { data, width, height } = image;
  const background = resize(resize(image, { scale: 1 / BACKGROUND_PIXELS }), { width, height }).data;
  const light = new Int16Array(data.length);
  const counts = new Uint32Array(256);
  for (let at = 0; at < data.length; at++) {
    light[at] = data[at] - background[at];
    counts[Math.abs(light[at])]++;
  }
  let deviation = 0;
  for (let below = counts[0]; below < data.length / 2; below += counts[deviation]) deviation++;
  // Noise that has been stretched to fill the range leaves the stars only the top of it.
  const threshold = Math.min(
    PEAK_DEVIATIONS * Math.max(1, deviation),
    0.7 * (255 - background[data.length >> 1]),
  );
  const bright = counts.subarray(threshold).reduce((sum, count) => sum + count, 0);
  return bright <= MOST_BRIGHT_SHARE * data.length ? { light, threshold } : undefined;
}

/** The star around a bright pixel, unless another is brighter or it is a hot pixel, which lights no neighbour. */
function starAt(light: Int16Array, width: number, at: number): Star | undefined {
  const peak = light[at];
  if (light[at - 1] + light[at + 1] + light[at - width] + light[at + width] < peak / 2) return undefined;
  const star = { x: 0, y: 0, flux: 0 };
  for (let down = -RADIUS; down <= RADIUS; down++) {
    for (let across = -RADIUS; across <= RADIUS; across++) {
      const value = light[at + down * width + across];
      if (value > peak) return undefined;
      const weight = Math.max(0, value - peak / 4);
      star.x += weight * across;
      star.y += weight * down;
      star.flux += weight;
    }
  }
  const around = [1, width - 1, width, width + 1].flatMap((step) => [at - FADED * step, at + FADED * step]);
  if (around.some((other) => light[other] > peak / 2)) return undefined;
  return {
    x: (at % width) + star.x / star.flux,
    y: Math.floor(at / width) + star.y / star.flux,
    flux: star.flux,
  };
}

/** The brightest first. */
function starsIn(image: Gray): Star[] {
  const { width, height } = image;
  const found = withoutBackground(image);
  const peaks: Star[] = [];
  for (let y = RADIUS; found && y < height - RADIUS; y++) {
    for (let at = y * width + RADIUS; at < (y + 1) * width - RADIUS; at++) {
      const star = found.light[at] >= found.threshold && starAt(found.light, width, at);
      if (star) peaks.push(star);
    }
  }
  // A saturated star has many equal peaks, of which the most central gathers the most light.
  const stars: Star[] = [];
  for (const peak of peaks.sort((a, b) => b.flux - a.flux)) {
    if (stars.every((star) => distance(star, peak) > 2 * RADIUS)) stars.push(peak);
    if (stars.length === MOST_STARS) break;
  }
  return stars;
}

function trianglesOf(all: Star[]): Triangle[] {
  const stars = all.slice(0, PATTERN_STARS);
  return stars.flatMap((apex) => {
    const nearest = stars.toSorted((a, b) => distance(a, apex) - distance(b, apex)).slice(1, 1 + NEIGHBOURS);
    const sides = nearest.map(({ x, y }) => ({ x: x - apex.x, y: y - apex.y }));
    return sides.flatMap((long, rank) =>
      sides.slice(0, rank).map((short) => {
        const squared = long.x * long.x + long.y * long.y;
        const x = (short.x * long.x + short.y * long.y) / squared;
        const y = (short.y * long.x - short.x * long.y) / squared;
        return { apex, shape: { x, y } };
      }),
    );
  });
}

/** Stars that are the apexes of similar triangles, a match for each such pair. */
function patternMatches(moving: Star[], fixed: Star[]): Match[] {
  const targets = trianglesOf(fixed);
  return trianglesOf(moving).flatMap(({ apex, shape }) =>
    targets
      .filter((other) => distance(shape, other.shape) < SHAPE_TOLERANCE)
      .map((other) => ({ moving: apex, fixed: other.apex })),
  );
}

function nearMatches(moving: Star[], fixed: Star[], matrix: Transform): Match[] {
  return moving.flatMap((star) => {
    const place = mapPoint(matrix, star);
    const partner = fixed.find((other) => distance(other, place) <= TOLERANCE_PIXELS);
    return partner ? { moving: star, fixed: partner } : [];
  });
}

function starsOn({ width, height }: Gray, stars: Star[], matrix: Transform): Star[] {
  return stars.filter((star) => {
    const { x, y } = mapPoint(matrix, star);
    return x >= 0 && y >= 0 && x < width && y < height;
  });
}

/** Its agreement is the share of the overlap's stars that have a partner. */
export function alignStars(pair: Pair, settings: FitSettings): Verified | undefined {
  const moving = starsIn(pair.moving);
  const fixed = moving.length >= LEAST_MATCHES ? starsIn(pair.fixed) : [];
  let model = fitModel(patternMatches(moving, fixed), { ...settings, model: "similarity" }, TOLERANCE_PIXELS);
  for (let round = 0; model && round < 2; round++)
    model = fitModel(nearMatches(moving, fixed, model.matrix), settings, TOLERANCE_PIXELS);
  if (!model || model.matches.length < LEAST_MATCHES) return undefined;
  const shared = starsOn(pair.fixed, moving, model.matrix);
  const fewer = Math.min(shared.length, starsOn(pair.moving, fixed, invertTransform(model.matrix)).length);
  const agreement = Math.min(1, model.matches.length / fewer);
  const span = boundsOf(model.matches.map((match) => match.fixed));
  const overlap = boundsOf(overlapOf(pair, model.matrix, model.matches[0].moving));
  const isSpread = span.width >= LEAST_SPAN * overlap.width && span.height >= LEAST_SPAN * overlap.height;
  const inner = model.matches.filter((match) => isInterior(match.fixed, overlap));
  if (agreement < LEAST_AGREEMENT || !isSpread || inner.length < model.matches.length / 10) return undefined;
  const { matrix, matches } = model;
  const lonely = shared.filter((star) => !matches.some((match) => match.moving === star));
  const disagreements = lonely.map((star) => mapPoint(matrix, star));
  return { matrix, matches, agreement, disagreements, strength: Infinity, isCertain: true };
}
