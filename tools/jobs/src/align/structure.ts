// First models for images whose brightness has nothing in common, from dense descriptors of their edges.
import { resize } from "@vl/core/image";
import { composeTransforms } from "@vl/geometry";
import { describeStructure } from "@vl/geometry/internal";
import { type Gray, scaling } from "../working-image";
import { ANY_NEAREST, matchesOf } from "./features";
import { type FitSettings, fitModel, type Model, mapMatches } from "./matches";
import { axesOf, localMap } from "./points";
import type { Pair } from "./views";

/** A guess at the moving image's size and rotation, once both images have the same area. */
export interface Pose {
  scale: number;
  angle: number;
}

const PIXELS = 300 * 300;
const FIXED_STEP = 6;
const MOVING_STEP = 20;
const THRESHOLD = 4.5;
const ITERATIONS = 400;
// A frame or an overlay may give the best model, and the scene the next. There is no next after a weak one.
const MODELS_PER_POSE = 2;
const LEAST_TO_GO_ON = 20;
/** A model may stretch this much more or less than its pose. */
const MOST_STRETCH = 1.5;

function withStandardArea(image: Gray): Gray {
  return resize(image, { scale: Math.sqrt(PIXELS / (image.width * image.height)) });
}

function fitsPose({ matrix, matches }: Model, { scale }: Pose): boolean {
  const { long, short } = axesOf(localMap(matrix, matches[0].moving));
  return long * scale < MOST_STRETCH && short * scale > 1 / MOST_STRETCH;
}

/** The affine models that each pose gives, in the pair's pixels. Many are wrong. */
export function modelsFromStructure(pair: Pair, poses: Pose[], { model, seed }: FitSettings): Model[] {
  const moving = withStandardArea(pair.moving);
  const fixed = withStandardArea(pair.fixed);
  const [targets] = describeStructure(fixed, [{ step: FIXED_STEP, scale: 1, angle: 0 }]);
  const queries = describeStructure(
    moving,
    poses.map((pose) => ({ ...pose, step: MOVING_STEP })),
  );
  const settings: FitSettings = { model: model === "similarity" ? model : "affine", seed };
  const models: Model[] = [];
  for (const [index, pose] of poses.entries()) {
    // Neighbouring descriptors are nearly equal, so a ratio test would pass none.
    let matches = matchesOf(queries[index], targets, ANY_NEAREST);
    for (let count = 0; count < MODELS_PER_POSE; count++) {
      const found = fitModel(matches, settings, THRESHOLD, ITERATIONS);
      if (!found) break;
      if (fitsPose(found, pose)) models.push(found);
      if (found.matches.length < LEAST_TO_GO_ON) break;
      const explained = new Set(found.matches);
      matches = matches.filter((match) => !explained.has(match));
    }
  }
  return models.map(({ matrix, matches }) => ({
    matrix: composeTransforms(scaling(pair.moving, moving), matrix, scaling(fixed, pair.fixed)),
    matches: mapMatches(matches, scaling(moving, pair.moving), scaling(fixed, pair.fixed)),
  }));
}
