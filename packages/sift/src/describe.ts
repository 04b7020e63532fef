import type { Image, Matrix, PolarField } from "@vl/core";
import {
  type ArrayType,
  allocateCopy,
  checkImage,
  checkOptionNames,
  checkPolarField,
  checkSamples,
  MAX_SAMPLE,
} from "@vl/core/authoring";
import { type Descriptors, describeAll, type Feature, gather } from "./features";
import { placeFrames, readFrames } from "./frames";
import { kernel } from "./generated/kernel";
import { DESCRIPTOR_NAMES, DETECTOR_NAMES, readOptions, SCALE_SPACE_NAMES } from "./options";
import { eachLevel } from "./pyramid";
import type { DescribedSift, DescribeSiftOptions, DescriptorOptions, SiftFrames } from "./types";

function describeAt<T extends Descriptors>(
  input: Image,
  at: SiftFrames,
  options: DescribeSiftOptions,
  Type: ArrayType<T>,
): DescribedSift<T> {
  const image = checkImage("image", input);
  checkOptionNames(options, [...SCALE_SPACE_NAMES, ...DETECTOR_NAMES, ...DESCRIPTOR_NAMES, "orient"]);
  const settings = readOptions(options, image);
  let waiting = placeFrames(at, settings);
  return kernel.run(
    `describeSift on ${image.width} × ${image.height} pixels from octave ${settings.firstOctave}`,
    (arena) => {
      const described: Feature[][] = [];
      for (const { octave, level, handle, planes } of eachLevel(arena, image, settings, 0)) {
        const isHere = (place: { octave: number; level: number }): boolean =>
          place.octave === octave && place.level === level;
        if (waiting.some(isHere)) {
          arena.exports.findGradient(handle, planes[1]);
          described.push(describeAll(arena, handle, waiting.filter(isHere), settings, Type));
          waiting = waiting.filter((keypoint) => !isHere(keypoint));
        }
        if (waiting.length === 0) break;
      }
      // Those still waiting belong to octaves that have no pixels.
      if (!settings.orient) described.push(waiting.map((keypoint) => ({ ...keypoint, address: 0 })));
      const features = described.flat().sort((a, b) => a.source - b.source);
      return {
        ...gather(arena, features, Type),
        sources: allocateCopy(
          Uint32Array,
          features.map(({ source }) => source),
        ),
      };
    },
  );
}

/**
 * Describes an image at frames of your own, in their order. A frame gets zeros if its nearest pixel in its
 * own octave does not exist, which at a large scale can happen near the right or bottom edge too.
 * @example describeSift(image, { frames: [[100, 80, 4, 0]] }, { orient: true });
 */
export function describeSift(image: Image, at: SiftFrames, options: DescribeSiftOptions = {}): DescribedSift {
  return describeAt(image, at, options, Uint8Array);
}

/** `describeSift` with float descriptors of unit length. */
export function describeSiftFloat(
  image: Image,
  at: SiftFrames,
  options: DescribeSiftOptions = {},
): DescribedSift<Float32Array<ArrayBuffer>> {
  return describeAt(image, at, options, Float32Array);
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
  return kernel.run(`describeSiftFromPolar on ${width} × ${height} pixels`, (arena) => {
    const [lengthsAt, turnsAt] = [modulus, angle].map(({ byteLength }) => arena.reserve(byteLength));
    const [lengths, turns] = [lengthsAt, turnsAt].map((address) =>
      arena.view(Float32Array, address, angle.length),
    );
    for (let pixel = 0; pixel < angle.length; pixel++) {
      const turn = angle[pixel] / (2 * Math.PI);
      lengths[pixel] = Math.max(0, modulus[pixel]);
      turns[pixel] = turn - Math.floor(turn);
    }
    const handle = arena.exports.newOctave(width, height, 4 * width, lengthsAt, turnsAt);
    return {
      descriptors: gather(arena, describeAll(arena, handle, keypoints, settings, Uint8Array), Uint8Array)
        .descriptors,
    };
  });
}
