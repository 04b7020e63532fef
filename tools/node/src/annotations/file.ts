// Tells an annotation file's format by its contents, and reads it.
import { dirname, extname } from "node:path";
import { invalidFile } from "../faults";
import { type ByteReader, withBytes } from "../files/byte-reader";
import { encodingOf, readText } from "../files/text";
import { IMAGE_NAME } from "../images/formats";
import { ANNOTATION_FORMATS, type AnnotationFile, type Source, UnreadFormat } from "./annotation";
import { readBoxTable } from "./csv/read";
import { streamCoco } from "./json/coco-stream";
import { readJson } from "./json/read";
import { refuseKnownFormat, refuseKnownName } from "./unread";
import { readYolo } from "./yolo/labels";
import { settingsNear, type YoloSettings } from "./yolo/settings";

/** Parsing a longer JSON file whole would take several times its size in memory. */
const MOST_PARSED_BYTES = 2 ** 24;

/** By the folder of the labels. */
export type SettingsCache = Map<string, Promise<YoloSettings>>;

/** LabelMe's files can be long too, since they may hold their photos. */
async function isLongCoco(reader: ByteReader): Promise<boolean> {
  const head = await reader.peek(MOST_PARSED_BYTES);
  if (head.length < MOST_PARSED_BYTES) return false;
  const start = new TextDecoder(encodingOf(head)).decode(head);
  return /^\s*\{/.test(start) && /"(file_name|image_id)"/.test(start);
}

function readYoloFile(text: string, path: string, cache: SettingsCache): Promise<AnnotationFile> {
  const folder = dirname(path);
  const settings = cache.get(folder) ?? settingsNear(folder);
  cache.set(folder, settings);
  return settings.then((found) => ({
    format: "YOLO",
    isPerPhoto: true,
    photos: [readYolo(path, text, found)],
  }));
}

export async function readAnnotationFile(source: Source, cache: SettingsCache): Promise<AnnotationFile> {
  const { path } = source;
  if (IMAGE_NAME.test(path))
    throw invalidFile(
      `it is a photo, not annotations: expected ${ANNOTATION_FORMATS}, or a folder of background photos`,
    );
  refuseKnownName(path);
  const mayBeCoco = /\.json(\.gz)?$/i.test(path);
  const streamed =
    mayBeCoco &&
    (await withBytes(path, async (reader) => (await isLongCoco(reader)) && streamCoco(reader, source)));
  if (streamed) return streamed;

  const text = await readText(path);
  if (text.includes("\0")) throw new UnreadFormat(`it is not text: expected ${ANNOTATION_FORMATS}`);
  // The XML parser is loaded only when a file needs it.
  if (/^\s*</.test(text)) return (await import("./xml/read")).readXml(text, source);
  if (/^\s*(\{|\[\s*\{)/.test(text) || mayBeCoco) return readJson(text, source);
  refuseKnownFormat(text);
  const content = text.replace(/#.*/g, "");
  const namesPhotos = /\b(width|x_?max)\b|\.(png|jpe?g)\b/i.test(content);
  if (extname(path).toLowerCase() !== ".txt" || namesPhotos) return readBoxTable(text, source);
  if (content.trim() && !/^\s*\S+([\s,]+[-\d.]+){2}/m.test(content))
    throw new UnreadFormat("not YOLO labels: it has no rows of numbers");
  return readYoloFile(text, path, cache);
}
