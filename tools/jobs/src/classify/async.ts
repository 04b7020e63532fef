import type { Image } from "@vl/core";
import { callbackOption, checkImage, checkOptionNames, stampOf } from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES, keptModel, snapshot } from "@vl/core/authoring/workers";
import { WORKERS } from "../generated/classify-workers";
import { task } from "../work/steps";
import { checkStream, copiesOf, knownLength, mapOnWorkers, type Stream } from "../work/stream";
import { runAlone, runOnWorkers, teamFor } from "../work/team";
import { checkClassifier, predict } from "./classify";
import { checkTestExample, judgeImage, tally } from "./evaluate";
import { checkPhotoCount, LABELLED_SHAPE } from "./examples";
import { checkTrainingExample, classifierSteps, keepExample, planClassifier } from "./train";
import type {
  Classifier,
  ClassifierEvaluation,
  EvaluateClassifierAsyncOptions,
  LabelledImage,
  Prediction,
  TrainClassifierAsyncOptions,
  TrainedClassifier,
} from "./types";

// A classifier's matrices lie this deep in it.
const STAMP_DEPTH = 4;

/** The classifier with its fields as they are now. Its arrays are copied only when a worker lacks them. */
function kept(classifier: Classifier): Classifier {
  checkClassifier(classifier);
  const stamp = [...classifier.labels, ...stampOf(classifier, STAMP_DEPTH)];
  return keptModel(classifier, stamp, () => ({ ...classifier, labels: [...classifier.labels] }));
}

/**
 * `trainClassifier` on workers, with the same result. It holds one photo at full size more than it has workers.
 * @example const { classifier } = await trainClassifierAsync(examples, { signal, onProgress });
 */
export async function trainClassifierAsync(
  examples: Stream<LabelledImage>,
  options: TrainClassifierAsyncOptions = {},
): Promise<TrainedClassifier> {
  const plan = planClassifier(options, ASYNC_OPTION_NAMES);
  checkStream("examples", examples, LABELLED_SHAPE);
  const length = knownLength(examples);
  checkPhotoCount(length);
  const team = teamFor("trainClassifier", WORKERS, options);
  const reduced = await mapOnWorkers(
    team,
    copiesOf(examples, checkTrainingExample),
    (example) => ({ ...task(keepExample, example), spent: example }),
    (done, taken) => plan.onRead(done, length ?? taken),
  );
  return runOnWorkers(team, classifierSteps(reduced, plan));
}

/**
 * `classifyImage` on a worker, with the same result. The worker keeps the classifier for later calls.
 * @example const [best] = await classifyImageAsync(classifier, frame);
 */
export async function classifyImageAsync(
  classifier: Classifier,
  image: Image,
  options: EvaluateClassifierAsyncOptions = {},
): Promise<Prediction[]> {
  const model = kept(classifier);
  const pixels = checkImage("image", image);
  checkOptionNames(options, ["onProgress", ...ASYNC_OPTION_NAMES]);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const team = teamFor("classifyImage", WORKERS, options);
  const copy = snapshot(pixels);
  const predictions = await runAlone(team, { ...task(predict, model, "image", copy), spent: copy });
  onProgress?.({ done: 1, total: 1 });
  return predictions;
}

/**
 * `evaluateClassifier` on workers, with the same result. It holds one photo more than it has workers.
 * @example const { accuracy } = await evaluateClassifierAsync(classifier, examples);
 */
export async function evaluateClassifierAsync(
  classifier: Classifier,
  examples: Stream<LabelledImage>,
  options: EvaluateClassifierAsyncOptions = {},
): Promise<ClassifierEvaluation> {
  const model = kept(classifier);
  checkStream("examples", examples, LABELLED_SHAPE);
  checkOptionNames(options, ["onProgress", ...ASYNC_OPTION_NAMES]);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const length = knownLength(examples);
  const verdicts = await mapOnWorkers(
    teamFor("evaluateClassifier", WORKERS, options),
    copiesOf(examples, (example, index) => checkTestExample(model, example, index)),
    (example) => ({ ...task(judgeImage, model, example), spent: example }),
    (done, taken) => onProgress?.({ done, total: length ?? taken }),
  );
  return tally(model.labels, verdicts);
}
