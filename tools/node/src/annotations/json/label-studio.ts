// Label Studio's JSON and JSON-MIN: a list of tasks, whose regions are in percent of the photo.
import { posix } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { invalidFile } from "../../faults";
import { IMAGE_NAME } from "../../images/formats";
import type { Box } from "../../types";
import { counted } from "../../wording";
import {
  type AnnotatedPhoto,
  type Annotation,
  type AnnotationFile,
  boxAround,
  boxAroundTurned,
  noteUnboxed,
  numberIn,
  type Source,
} from "../annotation";
import { zoomBox } from "../boxes";
import { type Entry, entriesOf } from "./entries";

/** What Label Studio puts before the name of an uploaded file. */
const UPLOAD_PREFIX = /^[\da-f]{8}-/i;

function isRegion(value: unknown): boolean {
  return "original_width" in Object(value);
}

export function isLabelStudioTask(task: Entry): boolean {
  const hasResults = entriesOf(task.annotations ?? task.completions).every((each) =>
    Array.isArray(each.result),
  );
  return (
    ("data" in task && hasResults && "id" in task) ||
    "annotation_id" in task ||
    regionsOfMinimal(task).length > 0
  );
}

function regionsOfMinimal(task: Entry): Entry[] {
  return Object.values(task).flatMap(entriesOf).filter(isRegion);
}

/** Each region's fields together. Nothing for a task that nobody has labelled. */
function regionsOf(task: Entry): Entry[] | undefined {
  if (!("data" in task))
    return regionsOfMinimal(task).length > 0 || task.annotation_id ? regionsOfMinimal(task) : undefined;
  const finished = entriesOf(task.annotations ?? task.completions).filter((each) => !each.was_cancelled);
  const chosen = finished.find((each) => each.ground_truth) ?? finished.at(-1);
  if (!chosen) return undefined;
  // A shape and its labels may be separate results with one id.
  const regions = new Map<unknown, Entry>();
  for (const result of entriesOf(chosen.result).filter(isRegion)) {
    const key = result.id ?? result;
    regions.set(key, { ...result, ...regions.get(key), ...Object(result.value) });
  }
  return [...regions.values()];
}

function namesOf(task: Entry): string[] {
  const texts = Object.values(Object(task.data ?? task)).filter((value) => typeof value === "string");
  const paths = texts.map((url) => unescapeUrl(url.replace(/.*\?d=/, "").replace(/\?.*/, "")).trim());
  const path = paths.find((each) => IMAGE_NAME.test(each));
  return path ? [path, posix.basename(path), posix.basename(path).replace(UPLOAD_PREFIX, "")] : [];
}

/** In fractions of the photo. */
function boxOf(region: Entry, place: string): Box | undefined {
  const share = (value: unknown, name: string): number => numberIn(value, `${place}: ${name}`) / 100;
  if (Array.isArray(region.points))
    return boxAround(
      entriesOf(region.points).map((point) => ({ x: share(point[0], "x"), y: share(point[1], "y") })),
    );
  if (!("height" in region)) return undefined;
  const box = {
    x: share(region.x, "x"),
    y: share(region.y, "y"),
    width: share(region.width, "width"),
    height: share(region.height, "height"),
  };
  if (!region.rotation) return box;
  // A box turns about its top left corner, in pixels.
  const width = numberIn(region.original_width, `${place}: original_width`);
  const height = numberIn(region.original_height, `${place}: original_height`);
  const inPixels = zoomBox(box, [width, height]);
  return zoomBox(boxAroundTurned(inPixels, numberIn(region.rotation, `${place}: rotation`), inPixels), [
    1 / width,
    1 / height,
  ]);
}

function labelOf(region: Entry): string | undefined {
  const [label] = Object.entries(region).flatMap(([key, value]) =>
    key.endsWith("labels") && Array.isArray(value) ? value : [],
  );
  return label === undefined ? undefined : `${label}`.trim();
}

export function readLabelStudio(tasks: Entry[], source: Source): AnnotationFile {
  const { path, note } = source;
  const unboxed: string[] = [];
  // JSON-MIN has a task once for each person who labelled it.
  const photos = new Map<string, AnnotatedPhoto>();
  let unlabelled = 0;
  for (const [index, task] of tasks.entries()) {
    const regions = regionsOf(task);
    if (!regions) {
      unlabelled++;
      continue;
    }
    const names = namesOf(task);
    if (names.length === 0) throw invalidFile(`task ${index + 1} names no photo`);
    const annotations = regions.flatMap((region, at): Annotation[] => {
      const place = `task ${index + 1}, region ${at + 1}`;
      const box = boxOf(region, place);
      if (!box) unboxed.push(`${region.type ?? "point"}`);
      return box ? [{ box, label: labelOf(region), isIgnored: false, where: `${path}: ${place}` }] : [];
    });
    photos.set(names[0], {
      source: path,
      where: `${path}: task ${index + 1}`,
      names,
      isRelative: true,
      annotations,
    });
  }
  if (unlabelled > 0) note(`${path}: did not use ${counted(unlabelled, "task")} that nobody has labelled`);
  noteUnboxed(unboxed, source);
  return { format: "Label Studio", isPerPhoto: false, photos: [...photos.values()] };
}
