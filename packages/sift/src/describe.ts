import type { Image, Matrix, PolarField } from "@vl/core";
import {
  allocateCopy,
  checkImage,
  checkOptionNames,
  checkPolarField,
  checkSamples,
  MAX_SAMPLE,
  newPlane,
  rowOf,
} from "@vl/core/authoring";
import { type Descriptors, describeAll, fieldOf, gather, rowsOf, SOURCE } from "./features";
import { placeFrames, readFrames } from "./frames";
import { framesKernel } from "./generated/kernel";
import { describeGiven } from "./given";
import { DESCRIPTOR_NAMES, readOptions, SIFT_NAMES } from "./options";
import { wholeShare } from "./sweep";
import type { DescribedSift, DescribeSiftOptions, DescriptorOptions, SiftFrames } from "./types";

function describeAt<T extends Descriptors>(
  input: Image,
  at: SiftFrames,
  options: DescribeSiftOptions,
  asFloats: boolean,
): DescribedSift<T> {
  const image = checkImage("image", input);
  checkOptionNames(options, [...SIFT_NAMES, "orient"]);
  const settings = { ...readOptions(options, image), asFloats };
  const keypoints = placeFrames(at, settings);
  const job = `describeSift on ${image.width} × ${image.height} pixels from octave ${settings.firstOctave}`;
  const batches = framesKernel.run(job, (arena) =>
    describeGiven(arena, wholeShare(image, settings), keypoints, settings),
  );
  const rows = rowsOf(batches).sort((a, b) => fieldOf(a, SOURCE) - fieldOf(b, SOURCE));
  return {
    ...gather<T>(rows, settings),
    sources: allocateCopy(
      Uint32Array,
      rows.map((row) => fieldOf(row, SOURCE)),
    ),
  };
}

/**
 * Describes an image at frames of your own, in their order. A frame gets zeros if its nearest pixel in its
 * own octave does not exist, which at a large scale can happen near the right or bottom edge too.
 * @example describeSift(image, { frames: [[100, 80, 4, 0]] }, { orient: true });
 */
export function describeSift(image: Image, at: SiftFrames, options: DescribeSiftOptions = {}): DescribedSift {
  return describeAt(image, at, options, false);
}

/** `describeSift` with float descriptors of unit length. */
export function describeSiftFloat(
  image: Image,
  at: SiftFrames,
  options: DescribeSiftOptions = {},
): DescribedSift<Float32Array<ArrayBuffer>> {
  return describeAt(image, at, options, true);
}

/** Describes frames on a gradient field of your own, with no smoothing. `normThreshold` counts per pixel. */
export function describeSiftFromPolar(
  field: PolarField,
  at: SiftFrames,
  options: DescriptorOptions = {},
): { descriptors: Matrix<Uint8Array<ArrayBuffer>> } {
  const { modulus, angle, width, height } = checkPolarField(field);
  checkSamples("field.modulus", modulus, width, MAX_SAMPLE);
  checkSamples("field.angle", angle, width, Number.MAX_VALUE);
  checkOptionNames(options, DESCRIPTOR_NAMES);
  const settings = { ...readOptions(options, field), isOwnField: true };
  const keypoints = readFrames(at);
  return framesKernel.run(`describeSiftFromPolar on ${width} × ${height} pixels`, (arena) => {
    const plane = newPlane(arena, height, height, 8 * width);
    const rows = arena.view(Float32Array, rowOf(arena, plane, 0), 2 * angle.length);
    for (let pixel = 0; pixel < angle.length; pixel++) {
      const turn = angle[pixel] / (2 * Math.PI);
      const at = 2 * pixel - (pixel % width);
      rows[at] = Math.max(0, modulus[pixel]);
      rows[at + width] = turn - Math.floor(turn);
    }
    const batch = describeAll(
      arena,
      arena.exports.newLevel(width, height, 0, plane, 4 * width),
      keypoints,
      settings,
    );
    return { descriptors: gather<Uint8Array<ArrayBuffer>>(rowsOf([batch]), settings).descriptors };
  });
}
