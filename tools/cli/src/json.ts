// JSON in pieces, since a large result is longer than a string can be. Typed arrays become plain arrays.
import type { Numbers } from "./arrays/table";

const NUMBERS_PER_PIECE = 16384;
const CHUNK_LENGTH = 65536;

/** Numbers between commas. JSON has no NaN or infinity, and takes null for them. */
export function jsonNumbers(values: Numbers): string {
  return values.join(",").replace(/NaN|-?Infinity/g, "null");
}

function holdsTypedArray(value: unknown): boolean {
  if (typeof value !== "object" || !value) return false;
  return ArrayBuffer.isView(value) || Object.values(value).some(holdsTypedArray);
}

function* pieces(value: unknown): Generator<string> {
  if (ArrayBuffer.isView(value)) {
    const numbers = value as Numbers;
    yield "[";
    for (let at = 0; at < numbers.length; at += NUMBERS_PER_PIECE)
      yield (at > 0 ? "," : "") + jsonNumbers(numbers.subarray(at, at + NUMBERS_PER_PIECE));
    yield "]";
  } else if (Array.isArray(value)) {
    yield "[";
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ",";
      if (holdsTypedArray(item)) yield* pieces(item);
      else yield JSON.stringify(item ?? null);
    }
    yield "]";
  } else if (typeof value === "object" && value) {
    yield "{";
    for (const [index, [name, field]] of Object.entries(value)
      .filter(([, each]) => each !== undefined)
      .entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(name)}:`;
      yield* pieces(field);
    }
    yield "}";
  } else {
    yield JSON.stringify(value);
  }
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

export function* jsonLine(value: unknown): Generator<string> {
  yield* inChunks(pieces(value));
  yield "\n";
}
