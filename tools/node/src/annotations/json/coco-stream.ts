// Reads a COCO file of any length, one entry at a time.
import { VlError } from "@vl/core";
import { causeOf, invalidFile } from "../../faults";
import type { ByteReader } from "../../files/byte-reader";
import { encodingOf } from "../../files/text";
import type { AnnotationFile, Source } from "../annotation";
import { COCO_LISTS, CocoGatherer, type CocoList } from "./coco";
import { withQuotedNaN } from "./entries";

/** A list of plain numbers under this name is an outline, which is most of such a file and is not needed. */
const OUTLINES =
  /("(?:segmentation|counts|keypoints)"\s*:\s*)(?:\[\s*(?:\[[^[\]"{]*\][\s,]*)+\]|\[[^[\]"{]*\])/g;

/** Text in pieces that each start at a comma, so that no value is cut from the mark before it. */
async function* piecesOf(reader: ByteReader): AsyncGenerator<string> {
  const decoder = new TextDecoder(encodingOf(await reader.peek(64)));
  let rest = "";
  for await (const chunk of reader.chunks()) {
    const text = decoder.decode(chunk, { stream: true });
    const end = text.lastIndexOf(",");
    if (end >= 0) yield rest + text.slice(0, end);
    rest = end >= 0 ? text.slice(end) : rest + text;
  }
  yield rest + decoder.decode();
}

export async function streamCoco(reader: ByteReader, source: Source): Promise<AnnotationFile> {
  const { JSONParser } = await import("@streamparser/json");
  const parser = new JSONParser({ keepStack: false, paths: COCO_LISTS.map((list) => `$.${list}.*`) });
  const gatherer = new CocoGatherer(source);
  parser.onValue = ({ value, stack }) => gatherer.add(stack[1].key as CocoList, Object(value));
  try {
    for await (const piece of piecesOf(reader)) parser.write(withQuotedNaN(piece.replace(OUTLINES, "$1 0")));
    if (!parser.isEnded) parser.end();
  } catch (error) {
    throw error instanceof VlError ? error : invalidFile(`not valid JSON: ${causeOf(error)}`);
  }
  return gatherer.finish();
}
