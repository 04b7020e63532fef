// Learns the axes and the mixture for one kind of descriptor.
import { Random } from "@vl/core";
import { gatherRows } from "@vl/core/authoring";
import { gmm } from "@vl/gmm";
import { pca } from "@vl/pca";
import { colorDescriptors } from "./color";
import { type Descriptors, joined } from "./descriptors";
import { projected } from "./encode";
import type { Reduced } from "./reduce";
import { shapeDescriptors } from "./shape";
import type { Codebook } from "./types";

export interface Recipe {
  /** With the two of the place, these fill whole vectors. */
  axes: number;
  modes: number;
  varianceFloor: number;
}

export const SHAPE: Recipe = { axes: 62, modes: 128, varianceFloor: 5e-4 };
export const COLOR: Recipe = { axes: 30, modes: 32, varianceFloor: 1e-4 };
const UPDATES = 15;
// A descriptor's bytes are about this many times a unit vector's.
const BYTE_SCALE = 512;

function drawn({ values, places }: Descriptors, count: number, random: Random): Descriptors {
  const rows = Array.from({ length: Math.min(count, values.rows) }, () => random.index(values.rows));
  return {
    values: gatherRows(values, rows),
    places: Float32Array.from(rows.flatMap((row) => [places[2 * row], places[2 * row + 1]])),
  };
}

export function sampleOf(
  photo: Reduced,
  count: number,
  seed: number[],
): Record<"shape" | "color", Descriptors> {
  const random = new Random(seed);
  return {
    shape: drawn(joined(shapeDescriptors(photo.gray)), count, random),
    color: drawn(joined(colorDescriptors(photo.color)), count, random),
  };
}

export function trainCodebook(
  samples: Descriptors[],
  { axes: components, modes, varianceFloor }: Recipe,
  seed: number,
): Codebook {
  const sample = joined(samples);
  const { mean, axes, variances } = pca(sample.values, { components }).model;
  const rows = components + 2;
  const projection = {
    mean,
    axes: { data: new Float32Array(rows * axes.cols), rows, cols: axes.cols },
    variances: new Float32Array(rows),
  };
  projection.axes.data.set(axes.data.map((value) => value / BYTE_SCALE));
  projection.variances.set(variances.map((variance) => variance / BYTE_SCALE ** 2));
  return {
    projection,
    mixture: gmm(projected(projection, sample), { k: modes, maxIterations: UPDATES, varianceFloor, seed })
      .model,
  };
}
