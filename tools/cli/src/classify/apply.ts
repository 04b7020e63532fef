// `vl classify predict` and `vl classify evaluate`.
import { tic } from "@vl/core";
import { type Classifier, classifyImage, decodeClassifier, type Prediction } from "@vl/jobs";
import { CLASSIFIED_SIDE, checkKnownLabel, tally } from "@vl/jobs/internal";
import { labelledFiles } from "@vl/node";
import { about, counted, csvCell } from "@vl/node/internal";
import { encodeAs } from "../draw/canvas";
import { drawConfusion } from "../draw/confusion";
import { bytesForPicture } from "../each-picture";
import { reportFailure, warn } from "../failure";
import { figureOf, pageHead } from "../html";
import type { ImageFlags } from "../images/flags";
import { findImages } from "../io/inputs";
import { readModel } from "../io/model";
import { type Output, type OutputFlags, Outputs } from "../io/outputs";
import { duration, percent, report, wrote } from "../report";
import { type SpreadFlags, spread } from "../tasks/spread";
import { defineTask, type Task } from "../tasks/task";
import { escaped, isStdoutClosed } from "../terminal";
import { readForClassifier } from "./train";

interface ApplyFlags extends ImageFlags, OutputFlags, SpreadFlags {
  json?: boolean;
  output?: string;
  draw?: string;
  html?: string;
}

interface Judged {
  path: string;
  label: string;
  predicted: string;
  probability: number;
}

// Its descriptors, beside the pixels.
const BYTES_PER_PIXEL = 60;
const LABELS_SHOWN = 3;
const LEAST_PROBABILITY_SHOWN = 0.05;

const classifyTask: Task<{ path: string }, ImageFlags & { classifier: Classifier }, Prediction[]> =
  defineTask({
    name: "classify",
    bytes: ({ path }) => bytesForPicture(path, { maxSide: CLASSIFIED_SIDE }, BYTES_PER_PIXEL),
    run: async ({ path }, settings) =>
      classifyImage(settings.classifier, await readForClassifier(path, settings)),
  });

/** A file that cannot be read is reported and passed over. `take` may return false to stop. */
function classifyEach<File extends { path: string }>(
  classifier: Classifier,
  files: File[],
  flags: ApplyFlags,
  take: (file: File, labels: Prediction[]) => unknown,
): Promise<void> {
  return spread(
    classifyTask as Task<File, ImageFlags & { classifier: Classifier }, Prediction[]>,
    files,
    { ...flags, classifier },
    { ...flags, label: "Photos" },
    async (file, result) => {
      const labels = await about(file.path, result).catch(reportFailure);
      return labels && take(file, labels);
    },
  );
}

export async function predict(modelPath: string, paths: string[], flags: ApplyFlags): Promise<void> {
  const classifier = await readModel(modelPath, decodeClassifier);
  const files = await findImages(paths);
  const outputs = new Outputs([modelPath, ...files.map(({ path }) => path)], flags);
  await outputs.check([flags.output]);
  const rows = ["file,label,probability\n"];
  await classifyEach(classifier, files, flags, async ({ path }, labels) => {
    const likely = labels
      .slice(0, LABELS_SHOWN)
      .filter(({ probability }, rank) => rank === 0 || probability >= LEAST_PROBABILITY_SHOWN);
    rows.push(`${csvCell(path)},${csvCell(labels[0].label)},${labels[0].probability.toFixed(4)}\n`);
    await report(
      flags.json,
      { file: path, labels },
      `${path}: ${likely.map(({ label, probability }) => `${label} ${percent(probability)}`).join(", ")}`,
    );
    return flags.output !== undefined || !isStdoutClosed();
  });
  await outputs.write(flags.output === undefined ? [] : [{ path: flags.output, contents: rows }]);
}

async function pageOfMistakes(mistakes: Judged[], photos: number): Promise<string[]> {
  const parts = [
    pageHead("Mistaken photos"),
    `<p>${mistakes.length} of ${counted(photos, "photo")} got a wrong label.</p>\n`,
  ];
  for (const label of new Set(mistakes.map((mistake) => mistake.label))) {
    const own = mistakes
      .filter((mistake) => mistake.label === label)
      .sort((a, b) => b.probability - a.probability);
    parts.push(`<h2>${escaped(label)}</h2>\n<section>\n`);
    for (const { path, predicted, probability } of own)
      parts.push(await figureOf(path, `Taken for ${predicted}, at ${percent(probability)}`));
    parts.push("</section>\n");
  }
  return parts;
}

export async function evaluate(modelPath: string, source: string, flags: ApplyFlags): Promise<void> {
  const { draw, html } = flags;
  const toc = tic();
  const classifier = await readModel(modelPath, decodeClassifier);
  const files = await labelledFiles(source, { split: "test", onWarning: warn });
  for (const { path, label } of files) checkKnownLabel(classifier.labels, { label, name: path });
  const outputs = new Outputs([modelPath, source, ...files.map(({ path }) => path)], flags);
  await outputs.check([draw, html]);
  const judged: Judged[] = [];
  await classifyEach(classifier, files, flags, (file, [{ label, probability }]) =>
    judged.push({ ...file, predicted: label, probability }),
  );
  const evaluation = tally(classifier.labels, judged);
  const meanProbability = judged.reduce((sum, { probability }) => sum + probability, 0) / judged.length;
  const mistakes = judged.filter(({ label, predicted }) => label !== predicted);
  const written: Output[] = [];
  if (draw) written.push({ path: draw, contents: await encodeAs(draw, drawConfusion(evaluation)) });
  if (html) written.push({ path: html, contents: await pageOfMistakes(mistakes, judged.length) });
  await outputs.write(written);
  await report(
    flags.json,
    { ...evaluation, meanProbability },
    `${counted(judged.length, "photo")}: accuracy ${percent(evaluation.accuracy)}, mean class accuracy ${percent(evaluation.meanClassAccuracy)}, in ${duration(toc())}${wrote(written)}`,
  );
}
