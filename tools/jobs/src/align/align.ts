import type { Image } from "@vl/core";
import {
  booleanOption,
  callbackOption,
  checkImage,
  checkOptionNames,
  checkSynchronous,
  choiceOption,
  integerOption,
  randomOption,
} from "@vl/core/authoring";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { PlanarModel } from "@vl/geometry";
import { both, one, runHere, type Steps, task } from "../work/steps";
import { type Gray, workingImage } from "../working-image";
import { type Features, siftFeatures } from "./features";
import { finishAlignment, type Original } from "./finish";
import type { FitSettings } from "./matches";
import { searchStages, stageCount } from "./stages";
import type { AlignAsyncOptions, Alignment, AlignOptions } from "./types";

// Below this many pixels, an image is doubled to give enough frames.
const SMALL_PIXELS = 2e5;

export interface AlignPlan {
  images: { moving: Required<Image>; fixed: Required<Image> };
  maxSide: number;
  thorough: boolean;
  settings: FitSettings;
  onProgress: AlignOptions["onProgress"];
}

export function planAlignment(
  moving: Image,
  fixed: Image,
  options: AlignAsyncOptions,
  otherNames: readonly (keyof AsyncOptions)[] = [],
): AlignPlan {
  const images = { moving: checkImage("moving", moving), fixed: checkImage("fixed", fixed) };
  checkOptionNames(options, ["model", "maxSide", "thorough", "seed", "random", "onProgress", ...otherNames]);
  const { model = "homography", maxSide = 1024, thorough = true } = options;
  choiceOption<PlanarModel>("model", model, ["homography", "affine", "similarity"]);
  return {
    images,
    maxSide: integerOption("maxSide", maxSide, 32, Infinity),
    thorough: booleanOption("thorough", thorough),
    onProgress: callbackOption("onProgress", options.onProgress),
    // Every fit starts from this seed, so that the order in which they run does not matter.
    settings: { model, seed: randomOption(options).uint32() },
  };
}

/** It holds the image too, which can then move to a worker and back without a copy. */
interface Prepared {
  image: Required<Image>;
  gray: Gray;
  features: Features;
}

export function prepareImage(name: string, image: Required<Image>, maxSide: number): Prepared {
  const gray = workingImage(name, image, maxSide);
  return { image, gray, features: siftFeatures(gray, gray.width * gray.height < SMALL_PIXELS) };
}

function originalOf({ image, gray }: Prepared): Original {
  return { image, working: { width: gray.width, height: gray.height } };
}

export function* alignSteps({
  images,
  maxSide,
  thorough,
  settings,
  onProgress,
}: AlignPlan): Steps<Required<Alignment> | null> {
  // The stages, with the preparing before them and the refining after.
  const total = stageCount(thorough) + 2;
  let done = 0;
  const advance = (): void => onProgress?.({ done: ++done, total });
  const [moving, fixed] = yield* both(
    { ...task(prepareImage, "moving", images.moving, maxSide), spent: images.moving },
    { ...task(prepareImage, "fixed", images.fixed, maxSide), spent: images.fixed },
  );
  advance();
  const pair = { moving: moving.gray, fixed: fixed.gray };
  const found = yield* searchStages(
    { pair, settings, moving: moving.features, fixed: fixed.features },
    thorough,
    advance,
  );
  let alignment: Required<Alignment> | null = null;
  if (found) {
    const finishing = task(finishAlignment, originalOf(moving), originalOf(fixed), found, settings);
    alignment = yield* one({ ...finishing, spent: [moving.image, fixed.image] });
  }
  onProgress?.({ done: total, total });
  return alignment;
}

/**
 * Estimates the transform that aligns one image with another of the same thing. It returns null if none fits.
 * @example const alignment = alignImages(snapshot, reference);
 */
export function alignImages(
  moving: Image,
  fixed: Image,
  options: AlignOptions = {},
): Required<Alignment> | null {
  checkSynchronous("alignImages", options);
  return runHere(alignSteps(planAlignment(moving, fixed, options)));
}
