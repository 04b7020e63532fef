import type { Matrix } from "@vl/core";

/** A grid of local descriptors on one scale of a photo. */
export interface Descriptors {
  values: Matrix<Uint8Array>;
  /** x and y for each, from −0.5 to 0.5 across the photo. */
  places: Float32Array;
}
