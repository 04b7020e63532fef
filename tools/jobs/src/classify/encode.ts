// From a photo to its improved Fisher vectors (Perronnin et al. 2010).
import type { Matrix } from "@vl/core";
import { concatenate } from "@vl/core/authoring";
import { normalise } from "@vl/core/authoring/dense";
import { fisher } from "@vl/gmm";
import { type PcaModel, pcaProject } from "@vl/pca";
import { colorDescriptors } from "./color";
import { type Descriptors, joined } from "./descriptors";
import { mirrorOf, type Reduced } from "./reduce";
import { shapeDescriptors } from "./shape";
import type { Classifier, Codebook } from "./types";

export type Codebooks = Pick<Classifier, "shape" | "color">;

export function encodedLength({ mixture: { means } }: Codebook): number {
  return 2 * means.rows * means.cols;
}

/** The descriptors along the principal axes, each followed by its place. */
export function projected(projection: PcaModel, { values, places }: Descriptors): Matrix<Float32Array> {
  const points = pcaProject(projection, values);
  const { data, rows, cols } = points;
  for (let row = 0; row < rows; row++) {
    data[(row + 1) * cols - 2] = places[2 * row];
    data[(row + 1) * cols - 1] = places[2 * row + 1];
  }
  return points;
}

function fisherVector({ projection, mixture }: Codebook, scales: Descriptors[]): Float32Array {
  return fisher(mixture, projected(projection, joined(scales)), { squareRoot: true, normalize: true });
}

/** The vector of its shape, and then that of its colour. Each has unit length. */
function encodePhoto({ shape, color }: Codebooks, photo: Reduced): Float32Array {
  const parts = [
    fisherVector(shape, shapeDescriptors(photo.gray)),
    fisherVector(color, colorDescriptors(photo.color)),
  ];
  return concatenate(new Float32Array(parts[0].length + parts[1].length), parts);
}

/** A photo's own vector; and with `mirror`, a second one that is the same for its mirror image. */
export function vectorsOf(codebooks: Codebooks, photo: Reduced, mirror: boolean): Float32Array[] {
  const own = encodePhoto(codebooks, photo);
  if (!mirror) return [own];
  const sum = encodePhoto(codebooks, mirrorOf(photo));
  for (let at = 0; at < sum.length; at++) sum[at] += own[at];
  normalise(sum.subarray(0, encodedLength(codebooks.shape)));
  normalise(sum.subarray(encodedLength(codebooks.shape)));
  return [own, sum];
}
