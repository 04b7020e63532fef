import { type Image, Random, type RandomState } from "@vl/core";
import { skipDraws } from "@vl/core/authoring";
import { featureCount, featureRows } from "./features";
import type { KernelArena } from "./generated/kernel";
import { finishSuperpixels } from "./superpixels";
import { buildTree, type Shape } from "./tree";
import type { QuickshiftOptions, QuickshiftTree, Superpixels } from "./types";

export interface Recipe {
  ratio: number;
  settings: Required<QuickshiftOptions>;
  /** The generator before the photo's first pixel, and that pixel's features. */
  state: RandomState;
  origin: Float64Array;
}

type StripeTree = QuickshiftTree & { noisy: Float32Array };

/** The tree of the rows from `top` on, of which those from `from` up to `to` count. */
interface Stripe {
  top: number;
  from: number;
  to: number;
  tree: StripeTree;
}

export interface QuickshiftService {
  /** The tree of a photo's rows from `top` on, as if there were no others, and their colours with noise. */
  linkStripe(rows: Required<Image>, top: number, recipe: Recipe): StripeTree;
  joinStripes(shape: Shape, stripes: Stripe[]): Superpixels;
}

function joinStripes(shape: Shape, stripes: Stripe[]): Superpixels {
  const { width, height, channels } = shape;
  const pixels = width * height;
  const parents = new Int32Array(pixels);
  const lengths = new Float64Array(pixels);
  const density = new Float64Array(pixels);
  const noisy = new Float32Array(pixels * channels);
  for (const { from, to, top, tree: part } of stripes) {
    const first = (from - top) * width;
    const end = (to - top) * width;
    const offset = top * width;
    for (let pixel = first; pixel < end; pixel++) parents[offset + pixel] = offset + part.parents[pixel];
    lengths.set(part.lengths.subarray(first, end), from * width);
    density.set(part.density.subarray(first, end), from * width);
    noisy.set(part.noisy.subarray(first * channels, end * channels), from * width * channels);
  }
  return finishSuperpixels({ parents, lengths, density, width, height, medoid: false }, shape, noisy);
}

export function service(arena: KernelArena, advance: (amount: number) => void): QuickshiftService {
  return {
    joinStripes,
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
        { origin, onStage: () => advance(1) },
      );
      arena.release(start);
      return { ...tree, noisy };
    },
  };
}
