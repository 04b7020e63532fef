// The pixels of a patch that vote, and where their neighbours lie.
import type { KernelArena } from "./generated/kernel";

export interface Offset {
  x: number;
  y: number;
}

// The layout of a neighbour's place in kernel/patterns.ts, and of a pixel of its pair of patches.
const NEIGHBOUR_BYTES = 24;
const PIXEL_BYTES = 16;

/** The offsets from the centre of the pixels whose circle of neighbours stays in the patch, row by row. */
export function supportOf(side: number, radius: number): Offset[] {
  const centre = side >> 1;
  const reach = centre - radius + 0.6;
  const support: Offset[] = [];
  for (let y = -centre; y <= centre; y++)
    for (let x = -centre; x <= centre; x++) if (x * x + y * y <= reach * reach) support.push({ x, y });
  return support;
}

/** A pixel's first neighbour lies away from the centre, which makes the descriptor invariant to rotation. */
export function putPlaces(
  arena: KernelArena,
  support: Offset[],
  side: number,
  neighbours: number,
  radius: number,
): number {
  const centre = side >> 1;
  const count = support.length * neighbours;
  const places = arena.reserve(count * NEIGHBOUR_BYTES);
  const weights = arena.view(Float64Array, places, 3 * count);
  const offsets = arena.view(Uint32Array, places, 6 * count);
  let place = 0;
  for (const pixel of support) {
    const outwards = Math.atan2(pixel.y, pixel.x);
    for (let neighbour = 0; neighbour < neighbours; neighbour++, place++) {
      const angle = outwards + ((2 * Math.PI) / neighbours) * neighbour;
      const x = pixel.x + radius * Math.cos(angle) + centre;
      const y = pixel.y + radius * Math.sin(angle) + centre;
      const column = Math.floor(x);
      const row = Math.floor(y);
      weights[3 * place] = x - column;
      weights[3 * place + 1] = y - row;
      offsets[6 * place + 4] = ((row + 1) * (side + 2) + column + 1) * PIXEL_BYTES;
    }
  }
  return places;
}
