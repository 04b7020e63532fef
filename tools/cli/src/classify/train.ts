import { tic } from "@vl/core";
import { encodeClassifier, type LabelledImage, trainClassifierAsync } from "@vl/jobs";
import { CLASSIFIED_SIDE, checkClasses } from "@vl/jobs/internal";
import { type LabelledFile, labelledFiles } from "@vl/node";
import { about, counted, type Picture } from "@vl/node/internal";
import { reportFailure, warn } from "../failure";
import type { ImageFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { modelOutputs } from "../io/model";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, percent, report, wrote } from "../report";
import { type SpreadFlags, threadsOf } from "../tasks/spread";

interface TrainFlags extends ImageFlags, OutputFlags, SpreadFlags {
  output: string;
  seed: number;
  json?: boolean;
}

export function readForClassifier(path: string, { band, background }: ImageFlags): Promise<Picture> {
  return readPicture(path, { band, background, maxSide: CLASSIFIED_SIDE, isHasty: true });
}

/** Decodes a few photos ahead. One that cannot be read is reported and passed over. */
async function* examplesIn(
  files: LabelledFile[],
  flags: TrainFlags,
  onRead: () => void,
): AsyncGenerator<LabelledImage> {
  const ahead = threadsOf(flags);
  const read = ({ path }: LabelledFile): Promise<Picture | undefined> =>
    about(path, () => readForClassifier(path, flags)).catch(reportFailure);
  const started = files.slice(0, ahead).map(read);
  for (const [at, { path, label }] of files.entries()) {
    const image = await started.shift();
    if (at + ahead < files.length) started.push(read(files[at + ahead]));
    if (!image) continue;
    onRead();
    yield { image, label, name: path };
  }
}

export async function train(source: string, flags: TrainFlags): Promise<void> {
  const toc = tic();
  const files = await labelledFiles(source, { split: "train", onWarning: warn });
  await about(source, () => checkClasses(files.map(({ label }) => label)));
  const outputs = new Outputs([source, ...files.map(({ path }) => path)], flags);
  await outputs.check([flags.output]);
  let photos = 0;
  const { classifier, accuracy } = await withProgress("Training", (onProgress) =>
    trainClassifierAsync(
      examplesIn(files, flags, () => photos++),
      {
        seed: flags.seed,
        threads: threadsOf(flags),
        onWarning: warn,
        onProgress: ({ done }) => onProgress({ done, total: files.length }),
      },
    ),
  );
  const { labels } = classifier;
  for (const label of new Set(files.map((file) => file.label)))
    if (!labels.includes(label))
      throw new Error(`${source}: no photo of the class ${JSON.stringify(label)} could be read`);
  const written = modelOutputs(flags.output, () => encodeClassifier(classifier));
  await outputs.write(written);
  await report(
    flags.json,
    { labels, photos, accuracy },
    `${counted(photos, "photo")} in ${counted(labels.length, "class", "classes")}: cross-validated accuracy ${percent(accuracy)}, in ${duration(toc())}${wrote(written)}`,
  );
}
