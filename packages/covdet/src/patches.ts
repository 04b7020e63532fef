// The part of an image that a frame covers, resampled so that its ellipse becomes a circle.
import type { Frame, Shape } from "./frame";
import { type KernelArena, samplePatch } from "./generated/kernel";
import type { Level, ScaleSpace } from "./scale-space";

export interface PatchGeometry {
  resolution: number;
  extent: number;
  smoothing: number;
}

/** Room for one patch in the kernel. */
export interface Patch extends PatchGeometry {
  arena: KernelArena;
  address: number;
  side: number;
  /** The floats from one row to the next. */
  stride: number;
  /** Fills it for a frame with this shape, whose shorter radius is `short`. Returns the level that it was cut from. */
  cut(centre: Frame, shape: Shape, short: number, isExact?: boolean): Level;
}

// Kernels read and write a little way beyond both ends.
const SPARE_FLOATS = 32;

export function newPatch(arena: KernelArena, space: ScaleSpace, geometry: PatchGeometry): Patch {
  const { resolution, extent, smoothing } = geometry;
  const side = 2 * resolution + 1;
  const stride = 4 * Math.ceil(side / 4);
  const address = arena.put(new Float32Array(side * stride + 2 * SPARE_FLOATS)) + 4 * SPARE_FLOATS;
  const cut = ({ x, y }: Frame, shape: Shape, short: number, isExact = false): Level => {
    const level = space.levelWithin(smoothing * short);
    const scale = extent / resolution / level.step;
    samplePatch(arena, {
      level: level.address,
      stride: level.stride,
      width: level.width,
      height: level.height,
      x: x / level.step,
      y: y / level.step,
      acrossX: scale * shape.a11,
      acrossY: scale * shape.a21,
      downX: scale * shape.a12,
      downY: scale * shape.a22,
      radius: resolution,
      isExact,
      target: address,
    });
    return level;
  };
  return { ...geometry, arena, address, side, stride, cut };
}

/** A table with a weight for each sample of a patch, by its offset from the middle. */
export function putWeights(
  { arena, resolution, side, stride }: Patch,
  weightAt: (x: number, y: number) => number,
): number {
  const weights = new Float32Array(side * stride);
  for (let y = 0; y < side; y++)
    for (let x = 0; x < side; x++) weights[y * stride + x] = weightAt(x - resolution, y - resolution);
  return arena.put(weights);
}
