import { tic } from "@vl/core";
import {
  type Detection,
  decodeHogDetector,
  encodeHogDetector,
  type HogDetectOptions,
  type HogDetector,
  hogDetect,
} from "@vl/hog";
import {
  EVALUATION_THRESHOLD,
  evaluateDetections,
  type PhotoDetections,
  type TrainDetectorOptions,
  TrainingSet,
  trainDetector,
} from "@vl/jobs";
import {
  counted,
  describePicture,
  type LabelledPhoto,
  type Picture,
  zoomBox,
  zoomOf,
} from "@vl/node/internal";
import { Command } from "commander";
import { type AnnotationFlags, readAnnotations, readExample, withAnnotationFlags } from "../annotations/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption, encodeAs } from "../draw/canvas";
import { drawCurve, drawDetections, drawTemplate } from "../draw/detections";
import {
  bytesForPicture,
  definePictureTask,
  eachPicture,
  IMAGE_FILES,
  type Outcome,
  type PictureFlags,
  type PictureTask,
  withPictureFlags,
} from "../each-picture";
import { warn } from "../failure";
import { integerFlag, numberFlag, seedOption } from "../flags";
import { type ImageFlags, withImageFlags, withReadingFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";
import { modelOutputs, readModel } from "../io/model";
import { modelOption } from "../io/output-option";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, report, wrote } from "../report";
import { spread, withSpreadFlags } from "../tasks/spread";
import { defineTask, type Task } from "../tasks/task";

interface TrainFlags extends AnnotationFlags, ImageFlags, OutputFlags, TrainDetectorOptions {
  output: string;
  draw?: string;
  json?: boolean;
}

interface SearchFlags extends AnnotationFlags, PictureFlags, HogDetectOptions {
  threshold: number;
  output?: string;
}

type Search = SearchFlags & { detector: HogDetector };

const BYTES_PER_PIXEL = 6;
const EXAMPLES = {
  train: "  vl detect train labels/ --label sign -o sign.vlm --draw template.png",
  evaluate: "  vl detect evaluate sign.vlm test.json --label sign --draw curve.png",
  find: "  vl detect find sign.vlm photos/ --draw %-found.jpg",
};

/** The outputs of a command that reads annotations, checked before its work. */
async function prepare(
  paths: string[],
  flags: TrainFlags | SearchFlags,
  others: string[] = [],
): Promise<{ photos: LabelledPhoto[]; outputs: Outputs }> {
  const { photos, files } = await readAnnotations(paths, flags);
  const outputs = new Outputs([...others, ...files, ...photos.map(({ path }) => path)], flags);
  await outputs.check([flags.output, flags.draw]);
  return { photos, outputs };
}

async function train(paths: string[], flags: TrainFlags): Promise<void> {
  const { cellSize, mirror, lambda, seed, draw } = flags;
  const toc = tic();
  const { photos, outputs } = await prepare(paths, flags);
  const set = new TrainingSet();
  await withProgress("Reading", async (onProgress) => {
    for (const [index, photo] of photos.entries()) {
      set.add(await readExample(photo, flags));
      onProgress({ done: index + 1, total: photos.length });
    }
  });
  const result = await withProgress("Training", (onProgress) =>
    trainDetector(set, { cellSize, mirror, lambda, seed, onProgress }),
  );
  const { detector, boxes, leftOut, heldOut } = result;
  if (leftOut.length > 0)
    warn(
      `left out ${counted(leftOut.length, "box", "boxes")} of an unusual shape or too small, such as ${leftOut[0]}`,
    );
  if (heldOut && !heldOut.suitsTemplate)
    warn(
      `the held-out average precision is only ${heldOut.averagePrecision.toFixed(2)}, so this object does not suit a rigid template: ` +
        "its outline varies too much. More boxes of one view may help; otherwise use a neural detector",
    );
  const files = modelOutputs(flags.output, () => encodeHogDetector(detector));
  if (draw) files.push({ path: draw, contents: await encodeAs(draw, drawTemplate(detector)) });
  await outputs.write(files);
  const { template, minHeight } = detector;
  await report(
    flags.json,
    result,
    `${counted(boxes, "box", "boxes")} in ${counted(photos.length, "photo")}: a template of ${template.width}×${template.height} cells, ` +
      `for objects from ${Math.round(minHeight)} pixels high, in ${duration(toc())}${wrote(files)}`,
    heldOut
      ? `On held-out photos with ${counted(heldOut.boxes, "box", "boxes")}: precision ${heldOut.precision.toFixed(2)} and recall ${heldOut.recall.toFixed(2)} ` +
          `at threshold 0, average precision ${heldOut.averagePrecision.toFixed(2)}`
      : "No photo could be held out to measure it; that needs boxes in two photos or more.",
  );
}

/** In the picture's own pixels. The heights in the flags are in those of its file. */
function detect(
  picture: Picture,
  { detector, threshold, levels, maxOverlap, ...flags }: Search,
): Detection[] {
  const inCopy = (height: number | undefined): number | undefined =>
    height === undefined ? undefined : Math.max(height / zoomOf(picture)[1], detector.box.height / 8);
  const minHeight = inCopy(flags.minHeight);
  const maxHeight = inCopy(flags.maxHeight);
  return hogDetect(picture, detector, { threshold, minHeight, maxHeight, levels, maxOverlap });
}

async function readSearch(modelPath: string, flags: SearchFlags): Promise<Search> {
  const { minHeight = 0, maxHeight = Infinity } = flags;
  if (minHeight > maxHeight) throw new Error("--min-height must not be above --max-height");
  return { ...flags, detector: await readModel(modelPath, decodeHogDetector) };
}

const evaluateTask: Task<LabelledPhoto, Search, PhotoDetections> = defineTask({
  name: "detect evaluate",
  bytes: ({ path }, search) => bytesForPicture(path, search, BYTES_PER_PIXEL),
  run: async (photo, search) => {
    const { image, boxes, ignore } = await readExample(photo, search);
    const threshold = Math.min(search.threshold, EVALUATION_THRESHOLD);
    return { detections: detect(image, { ...search, threshold }), boxes, ignore };
  },
});

async function evaluate(modelPath: string, paths: string[], flags: SearchFlags): Promise<void> {
  const { threshold, draw } = flags;
  const toc = tic();
  const search = await readSearch(modelPath, flags);
  const { photos, outputs } = await prepare(paths, flags, [modelPath]);
  const found: PhotoDetections[] = [];
  await spread(evaluateTask, photos, search, { ...flags, label: "Photos" }, async (_, result) =>
    found.push(await result()),
  );
  const evaluation = evaluateDetections(found, { threshold });
  const files = draw
    ? [{ path: draw, contents: await encodeAs(draw, drawCurve(evaluation, threshold)) }]
    : [];
  await outputs.write(files);
  const { boxes, averagePrecision, precision, recall } = evaluation;
  await report(
    flags.json,
    evaluation,
    `${counted(boxes, "box", "boxes")} in ${counted(photos.length, "photo")}: average precision ${averagePrecision.toFixed(3)}; ` +
      `at threshold ${threshold}, precision ${precision.toFixed(3)} and recall ${recall.toFixed(3)}, in ${duration(toc())}${wrote(files)}`,
  );
}

async function analyse({ path, name }: Input, search: Search): Promise<Outcome> {
  const picture = await readPicture(path, search);
  const found = detect(picture, search);
  const detections = found.map((detection) => zoomBox(detection, zoomOf(picture)));
  const rows = detections.map(({ x, y, width, height, score }) => [x, y, width, height, score]);
  const [best] = detections;
  const place =
    best &&
    `${Math.round(best.width)}×${Math.round(best.height)} at ${Math.round(best.x)}, ${Math.round(best.y)}`;
  return {
    size: describePicture(picture),
    summary:
      counted(found.length, "detection") +
      (best ? `, the best ${place} with score ${best.score.toFixed(2)}` : ""),
    result: () => ({ detections }),
    draw: () => drawDetections(picture, found),
    files: () => arrayOutputs(search.output, Float64Array.from(rows.flat()), [rows.length, 5], name),
  };
}

const findTask: PictureTask<Search> = definePictureTask({
  name: "detect find",
  remedy: "a larger --min-height, or --max-side",
  bytesPerPixel: () => BYTES_PER_PIXEL,
  analyse,
});

async function find(modelPath: string, paths: string[], flags: SearchFlags): Promise<void> {
  const search = await readSearch(modelPath, flags);
  await eachPicture(findTask, await findImages(paths), search, { "--output": flags.output }, [modelPath]);
}

function searchCommand(name: "evaluate" | "find", description: string): Command {
  return new Command(name)
    .description(description)
    .argument("<model>", "a detector saved by train")
    .option("--threshold <score>", "the lowest score that counts; lower finds more", numberFlag(-Infinity), 0)
    .option(
      "--min-height <pixels>",
      "the least height of an object (default: as train reported)",
      numberFlag(1, 1e6),
    )
    .option("--max-height <pixels>", "the greatest height of an object", numberFlag(1))
    .option("--levels <count>", "pyramid levels per octave", integerFlag(1, 64), 6)
    .option("--max-overlap <part>", "the highest IoU that two detections may have", numberFlag(0, 1), 0.3)
    .addHelpText("after", `\nExample:\n${EXAMPLES[name]}`);
}

export function detectCommand(): Command {
  return new Command("detect")
    .description("train an object detector from a few boxes, and find the object")
    .addCommand(
      withReadingFlags(withAnnotationFlags(new Command("train"), "train"))
        .description("learn an object from photos with boxes")
        .addOption(modelOption("save the detector").makeOptionMandatory())
        .addOption(drawOption("draw the template as glyphs"))
        .option("--cell-size <pixels>", "the side of a cell (default: by the boxes)", integerFlag(2, 32))
        .option("--no-mirror", "the object's mirror image is not the object, as with text and arrows")
        .option(
          "--lambda <number>",
          "the strength of the regularisation (default: 0.007)",
          numberFlag(1e-9, 1e6),
        )
        .addOption(seedOption())
        .option("--json", "print the full result")
        .addHelpText("after", `\nExample:\n${EXAMPLES.train}`)
        .action(train),
    )
    .addCommand(
      withSpreadFlags(
        withImageFlags(
          withAnnotationFlags(searchCommand("evaluate", "measure a detector on photos with boxes"), "val"),
        ),
      )
        .addOption(drawOption("plot precision against recall"))
        .option("--json", "print the full result")
        .action(evaluate),
    )
    .addCommand(
      withPictureFlags(
        searchCommand("find", "find the object in images").argument("<images...>", IMAGE_FILES),
      )
        .addOption(arrayOption("-o, --output <file>", "write x, y, width, height and score"))
        .addOption(drawOption("outline the detections, with their scores"))
        .action(find),
    )
    .addHelpText("after", `\nExample:\n${Object.values(EXAMPLES).join("\n")}`);
}
