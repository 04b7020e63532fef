import { type Image, VlError, type Volume } from "@vl/core";
import { checkImage, checkVolume, INTEGER_SAMPLES } from "@vl/core/authoring";
import type { Connectivity, MserInput } from "./types";

/** An image or a volume in one form. */
export interface Grid {
  /** The samples; a volume's as a single row. */
  image: Required<Image<Uint8Array | Uint8ClampedArray | Uint16Array>>;
  dims: readonly number[];
  samples: number;
}

// Sums of squared distances from the mean, at most a quarter of this, must fit a signed 64-bit integer.
const MAX_SAMPLES_BY_AXIS_SQUARED = 3.6e19;
const MAX_NEIGHBOUR_PAIRS = 1e11;
const MAX_AXES = 64;

export function checkGrid(input: MserInput): Grid {
  if ((input as Volume | undefined)?.dims === undefined) {
    const image = checkImage("image", input as Grid["image"], INTEGER_SAMPLES);
    return { image, dims: [image.width, image.height], samples: image.width * image.height };
  }
  const { data, dims } = checkVolume("volume", input as Volume);
  if (dims.length > MAX_AXES) {
    throw new VlError("LIMIT_EXCEEDED", `volume.dims has ${dims.length} axes, and the limit is ${MAX_AXES}.`);
  }
  return { image: { data, width: data.length, height: 1, channels: 1 }, dims, samples: data.length };
}

export function checkGridLimits({ dims, samples }: Grid, connectivity: Connectivity): void {
  const longest = Math.max(...dims);
  if (samples * longest ** 2 > MAX_SAMPLES_BY_AXIS_SQUARED) {
    throw new VlError(
      "LIMIT_EXCEEDED",
      `An axis of ${longest} is too long for exact moments: samples × (longest axis)² may be at most ` +
        `${MAX_SAMPLES_BY_AXIS_SQUARED.toExponential()}. Cut the input into shorter pieces.`,
    );
  }
  const pairs = dims.reduce((product, size) => product * (3 * size - 2), 1);
  if (connectivity === "full" && pairs > MAX_NEIGHBOUR_PAIRS) {
    throw new VlError(
      "LIMIT_EXCEEDED",
      `These axes make ${pairs} pairs of neighbours, and the limit is ${MAX_NEIGHBOUR_PAIRS}. Use connectivity "face".`,
    );
  }
}
