// Text in pieces, since a large array's is longer than a string can be.
import type { Numbers } from "../types";

const NUMBERS_PER_PIECE = 16384;
const CHUNK_LENGTH = 65536;

/** Numbers between commas. */
export function* numberList(values: Numbers): Generator<string> {
  for (let at = 0; at < values.length; at += NUMBERS_PER_PIECE)
    yield (at > 0 ? "," : "") + values.subarray(at, at + NUMBERS_PER_PIECE).join(",");
}

/** The same for JSON, which has no NaN or infinity and takes null for them. */
export function* jsonNumberList(values: Numbers): Generator<string> {
  for (const piece of numberList(values)) yield piece.replace(/NaN|-?Infinity/g, "null");
}

/** Small pieces of text joined into chunks that are worth a write each. */
export function* inChunks(parts: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const part of parts) {
    chunk += part;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}
