// Runs a training here or on one worker, with the same draws and progress.
import { reject } from "../../errors";
import { callbackOption, integerOption } from "../../options";
import { Random, type RandomOptions, type RandomState, randomOption } from "../../random";
import type { Progress } from "../../types";

export interface TrainingOptions extends RandomOptions {
  /** The most updates of one run. Default 100. */
  maxIterations?: number;
  /** How many runs to make from different starts; the best is kept. Default 1. */
  repetitions?: number;
  /** Counts updates. It jumps ahead when a run converges. */
  onProgress?: (progress: Progress) => void;
}

export interface Runs {
  maxIterations: number;
  repetitions: number;
  state: RandomState;
}

/** What stays on the calling thread. */
export interface Supervision {
  runs: Runs;
  advance: (amount: number) => void;
  /** Moves the caller's generator on to where the training left its copy. */
  finish: (state: RandomState) => void;
}

export const TRAINING_OPTION_NAMES = [
  "k",
  "init",
  "maxIterations",
  "repetitions",
  "seed",
  "random",
  "onProgress",
] as const;

export function supervise(options: TrainingOptions, hasFixedStart: boolean): Supervision {
  const maxIterations = integerOption("maxIterations", options.maxIterations ?? 100, 0, 1e9);
  const repetitions = integerOption("repetitions", options.repetitions ?? 1, 1, 1e6);
  if (hasFixedStart && repetitions > 1)
    reject("INVALID_OPTION", "repetitions", "1, since init fixes the start", repetitions);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const random = randomOption(options);
  const total = (maxIterations + 1) * repetitions;
  let done = 0;
  const advance = (amount: number): void => {
    done += amount;
    onProgress?.({ done, total });
  };
  return {
    runs: { maxIterations, repetitions, state: random.getState() },
    advance,
    finish: (state) => random.setState(state),
  };
}

/** The run with the least `cost`, the earliest of equals, and the generator's state after all. */
export function bestRun<Result extends { iterations: number }>(
  { maxIterations, repetitions, state }: Runs,
  advance: (amount: number) => void,
  run: (random: Random, onUpdate: () => void) => Result,
  cost: (result: Result) => number,
): { result: Result; state: RandomState } {
  const random = Random.fromState(state);
  let best: Result | undefined;
  for (let repetition = 0; repetition < repetitions; repetition++) {
    const result = run(random, () => advance(1));
    advance(maxIterations + 1 - result.iterations);
    if (!best || cost(result) < cost(best)) best = result;
  }
  return { result: best as Result, state: random.getState() };
}
