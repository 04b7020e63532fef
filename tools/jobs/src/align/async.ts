import type { Image } from "@vl/core";
import { ASYNC_OPTION_NAMES, snapshot } from "@vl/core/authoring/workers";
import { WORKERS } from "../generated/align-workers";
import { runOnWorkers, teamFor } from "../work/team";
import { alignSteps, planAlignment } from "./align";
import type { AlignAsyncOptions, Alignment } from "./types";

/**
 * `alignImages` on workers, with the same result. They share out the two images, and their tilted views.
 * @example const alignment = await alignImagesAsync(snapshot, reference, { signal });
 */
export async function alignImagesAsync(
  moving: Image,
  fixed: Image,
  options: AlignAsyncOptions = {},
): Promise<Required<Alignment> | null> {
  const plan = planAlignment(moving, fixed, options, ASYNC_OPTION_NAMES);
  const team = teamFor("alignImages", WORKERS, options);
  return runOnWorkers(team, alignSteps({ ...plan, images: snapshot(plan.images) }));
}
