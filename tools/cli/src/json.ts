// JSON in pieces, since a large result is longer than a string can be. Typed arrays become plain arrays.
import { inChunks, jsonNumberList, type Numbers } from "@vl/node/internal";

function holdsTypedArray(value: unknown): boolean {
  if (typeof value !== "object" || !value) return false;
  return ArrayBuffer.isView(value) || Object.values(value).some(holdsTypedArray);
}

function* pieces(value: unknown): Generator<string> {
  if (ArrayBuffer.isView(value)) {
    yield "[";
    yield* jsonNumberList(value as Numbers);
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

export function* jsonLine(value: unknown): Generator<string> {
  yield* inChunks(pieces(value));
  yield "\n";
}
