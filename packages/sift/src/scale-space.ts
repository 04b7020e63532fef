import type { Image } from "@vl/core";
import { allocate, checkImage, checkOptionNames, rowOf } from "@vl/core/authoring";
import { framesKernel } from "./generated/kernel";
import { readOptions, SCALE_SPACE_NAMES } from "./options";
import { sweep, wholeShare } from "./sweep";
import type { GaussianLevel, ScaleSpaceOptions } from "./types";

/** The blurred images that frames are described on: levels 1 to `levels` of each octave. */
export function siftScaleSpace(input: Image, options: ScaleSpaceOptions = {}): GaussianLevel[] {
  const image = checkImage("image", input);
  checkOptionNames(options, SCALE_SPACE_NAMES);
  const settings = readOptions(options, image);
  return framesKernel.run(`siftScaleSpace on ${image.width} × ${image.height} pixels`, (arena) => {
    arena.expect((16 / 3) * settings.levels * image.width * image.height * 4 ** -settings.firstOctave);
    const gaussians: GaussianLevel[] = [];
    const steps = sweep(arena, wholeShare(image, settings), settings, { detects: false, reach: () => 0 });
    for (const { octave, level, width, height, planes, from, to } of steps) {
      const index = (octave - settings.firstOctave) * settings.levels + level - 1;
      gaussians[index] ??= {
        data: allocate(Float32Array, width * height),
        width,
        height,
        channels: 1,
        octave,
        level,
      };
      for (let y = from; y < to; y++)
        gaussians[index].data.set(arena.view(Float32Array, rowOf(arena, planes[1], y), width), y * width);
    }
    return gaussians;
  });
}
