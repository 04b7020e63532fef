import { type Image, Random, type RandomState } from "@vl/core";
import { skipDraws } from "@vl/core/authoring";
import { featureCount, featureRows } from "./features";
import type { KernelArena } from "./generated/kernel";
import { buildTree } from "./tree";
import type { QuickshiftOptions, QuickshiftTree } from "./types";

export interface Recipe {
  ratio: number;
  settings: Required<QuickshiftOptions>;
  /** The generator before the photo's first pixel, and that pixel's features. */
  state: RandomState;
  origin: Float64Array;
}

export interface QuickshiftService {
  /** The tree of a photo's rows from `top` on, as if there were no others, and their colours with noise. */
  linkStripe(rows: Required<Image>, top: number, recipe: Recipe): QuickshiftTree & { noisy: Float32Array };
}

export function service(arena: KernelArena): QuickshiftService {
  return {
    linkStripe(rows, top, { ratio, settings, state, origin }) {
      const { width, height } = rows;
      const channels = featureCount(rows);
      const random = skipDraws(Random.fromState(state), top * width * channels);
      const noisy = new Float32Array(width * height * channels);
      const start = arena.reserve(0);
      const tree = buildTree(
        arena,
        { width, height, channels },
        settings,
        featureRows(rows, ratio, random, noisy),
        origin,
      );
      arena.release(start);
      return { ...tree, noisy };
    },
  };
}
