import { causeOf, invalidFile } from "../../faults";
import { type AnnotationFile, type Source, UnreadFormat } from "../annotation";
import { refuseKnownFormat } from "../unread";
import { COCO_LISTS, CocoGatherer } from "./coco";
import { type Entry, entriesOf, withQuotedNaN } from "./entries";
import { isLabelStudioTask, readLabelStudio } from "./label-studio";
import { readLabelMe } from "./labelme";

function parsed(text: string): Entry {
  try {
    return Object(JSON.parse(withQuotedNaN(text)));
  } catch (error) {
    refuseKnownFormat(text);
    throw invalidFile(`not valid JSON: ${causeOf(error)}`);
  }
}

export function readJson(text: string, source: Source): AnnotationFile {
  const document = parsed(text);
  if (Array.isArray(document.shapes)) return readLabelMe(document, source);
  if (Array.isArray(document.images) && Array.isArray(document.annotations)) {
    const gatherer = new CocoGatherer(source);
    for (const list of COCO_LISTS) for (const entry of entriesOf(document[list])) gatherer.add(list, entry);
    return gatherer.finish();
  }
  const tasks = Array.isArray(document) ? entriesOf(document) : [document];
  if (tasks.some(isLabelStudioTask)) return readLabelStudio(tasks, source);
  refuseKnownFormat(text);
  const missing = Array.isArray(document.images) ? "annotations" : "images";
  throw new UnreadFormat(`not COCO, LabelMe or Label Studio JSON: it has no list of "${missing}"`);
}
