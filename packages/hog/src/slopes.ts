import type { Arena } from "@vl/core/authoring";

/** The slopes of the bin edges in the first quadrant, as kernel/bins.ts wants them. */
export function putSlopes(arena: Arena<unknown>, orientations: number): number {
  const edges = orientations >> 1;
  const length = 16 * Math.max(1, Math.ceil(edges / 4));
  const address = arena.reserve(4 * length);
  const slopes = arena.view(Float32Array, address, length).fill(Infinity);
  for (let edge = 0; edge < edges; edge++)
    slopes.fill(Math.tan(((edge + 0.5) * Math.PI) / orientations), 4 * edge, 4 * edge + 4);
  return address;
}
