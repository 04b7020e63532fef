import type { Image } from "@vl/core";
import { allocate, checkImage, checkOptionNames } from "@vl/core/authoring";
import { kernel } from "./generated/kernel";
import { readOptions, SCALE_SPACE_NAMES } from "./options";
import { eachLevel } from "./pyramid";
import type { GaussianLevel, ScaleSpaceOptions } from "./types";

/** The blurred images that frames are described on: levels 1 to `levels` of each octave. */
export function siftScaleSpace(input: Image, options: ScaleSpaceOptions = {}): GaussianLevel[] {
  const image = checkImage("image", input);
  checkOptionNames(options, SCALE_SPACE_NAMES);
  const settings = readOptions(options, image);
  return kernel.run(`siftScaleSpace on ${image.width} × ${image.height} pixels`, (arena) => {
    arena.expect((16 / 3) * settings.levels * image.width * image.height * 4 ** -settings.firstOctave);
    return Array.from(
      eachLevel(arena, image, settings, 0),
      ({ octave, level, width, height, stride, planes }) => {
        const data = allocate(Float32Array, width * height);
        for (let y = 0; y < height; y++)
          data.set(arena.view(Float32Array, planes[1] + y * stride, width), y * width);
        return { data, width, height, channels: 1, octave, level };
      },
    );
  });
}
