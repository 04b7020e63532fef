// The edges between orientation bins in the first quadrant, as the kernel wants them.
import type { Arena } from "@vl/core/authoring";

const LARGEST_BYTE = 255;

function slopeOf(edge: number, orientations: number): number {
  return Math.fround(Math.tan(((edge + 0.5) * Math.PI) / orientations));
}

/** For kernel/bins.ts. */
export function putSlopes(arena: Arena<unknown>, orientations: number): number {
  const edges = orientations >> 1;
  const length = 16 * Math.max(1, Math.ceil(edges / 4));
  const address = arena.reserve(4 * length);
  const slopes = arena.view(Float32Array, address, length).fill(Infinity);
  for (let edge = 0; edge < edges; edge++) slopes.fill(slopeOf(edge, orientations), 4 * edge, 4 * edge + 4);
  return address;
}

/** The simplest direction that divides 8-bit gradients as `slope` does (Stern and Brocot). */
function wholeDirection(slope: number): { run: number; rise: number } {
  let below = { run: 1, rise: 0 };
  let above = { run: 0, rise: 1 };
  for (;;) {
    const between = { run: below.run + above.run, rise: below.rise + above.rise };
    const excess = between.rise - Math.fround(between.run * slope);
    if (excess === 0 || Math.max(between.run, between.rise) > LARGEST_BYTE) return between;
    if (excess > 0) above = between;
    else below = between;
  }
}

/** The first four edges, for kernel/byte-bins.ts. A missing one is upright, so that no gradient is steeper. */
export function putNormals(arena: Arena<unknown>, orientations: number): number {
  const address = arena.reserve(16);
  const normals = arena.view(Int32Array, address, 4);
  for (let edge = 0; edge < 4; edge++) {
    const isMissing = edge >= orientations >> 1;
    const { run, rise } = isMissing ? { run: 0, rise: 1 } : wholeDirection(slopeOf(edge, orientations));
    normals[edge] = (run << 16) | (-rise & 0xffff);
  }
  return address;
}
