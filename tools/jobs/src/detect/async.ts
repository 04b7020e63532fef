import { ASYNC_OPTION_NAMES, keptModel, snapshot } from "@vl/core/authoring/workers";
import { encodeHogDetector, type HogDetector } from "@vl/hog";
import { WORKERS } from "../generated/detect-workers";
import { withOwnRandom } from "../work/random";
import { task } from "../work/steps";
import { checkStream, copiesOf, knownLength, mapOnWorkers, type Stream } from "../work/stream";
import { runAlone, runOnWorkers, type Team, teamFor } from "../work/team";
import { type EvaluateAsyncOptions, judgeExample, planEvaluation } from "./evaluate";
import { checkExample, EXAMPLE_SHAPE, type Example } from "./examples";
import { type Evaluation, summarise } from "./precision";
import { planTraining, type TrainDetectorAsyncOptions, type TrainedDetector, trainingSteps } from "./train";
import { TrainingSet } from "./training-set";

async function collect(team: Team, examples: Stream<Example>): Promise<TrainingSet> {
  checkStream("examples", examples, EXAMPLE_SHAPE);
  const set = new TrainingSet();
  for await (const example of copiesOf(examples, checkExample)(team.signal))
    await runOnWorkers(team, set.addInSteps(example));
  return set;
}

/**
 * `trainDetector` on workers, with the same result. They share out the mining of hard negatives. Progress starts
 * once all examples have been read.
 * @example const { detector } = await trainDetectorAsync(readAnnotations("labels"), { signal });
 */
export async function trainDetectorAsync(
  examples: Stream<Example> | TrainingSet,
  options: TrainDetectorAsyncOptions = {},
): Promise<TrainedDetector> {
  const plan = planTraining(options, ASYNC_OPTION_NAMES);
  const team = teamFor("trainDetector", WORKERS, options);
  return withOwnRandom(plan.random, async (random) => {
    const set = examples instanceof TrainingSet ? examples : await collect(team, examples);
    return runOnWorkers(team, trainingSteps(set, { ...plan, random }));
  });
}

/**
 * `evaluateDetector` on workers, with the same result. It holds one photo more than it has workers.
 * @example const { averagePrecision } = await evaluateDetectorAsync(detector, readAnnotations("test.json"));
 */
export async function evaluateDetectorAsync(
  detector: HogDetector,
  examples: Stream<Example>,
  options: EvaluateAsyncOptions = {},
): Promise<Evaluation> {
  checkStream("examples", examples, EXAMPLE_SHAPE);
  const { threshold, search, onProgress } = planEvaluation(options, ASYNC_OPTION_NAMES);
  const team = teamFor("evaluateDetector", WORKERS, options);
  // Saving it checks it, and its bytes tell whether the workers' copy is still current.
  const model = keptModel(detector, Array.from(encodeHogDetector(detector)), snapshot);
  const length = knownLength(examples);
  const photos = await mapOnWorkers(
    team,
    copiesOf(examples, checkExample),
    (example) => ({ ...task(judgeExample, model, example, search), spent: example }),
    (done, taken) => onProgress?.({ done, total: length ?? taken }),
  );
  return runAlone(team, { ...task(summarise, photos, threshold), spent: photos });
}
