import { expect } from "vitest";

/** Checks a library's recorded.json against what the oracle gives now; `pnpm record` rewrites it. */
export function expectRecording(library, results) {
  const plain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
  const lines = Object.entries(results).map(
    ([name, result]) => `${JSON.stringify(name)}: ${JSON.stringify(result, plain)}`,
  );
  return expect(`{\n${lines.join(",\n")}\n}\n`).toMatchFileSnapshot(
    `../../../packages/${library}/test/recorded.json`,
  );
}

export const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, map(value)]));

/** Six digits keep a recording small, and are far inside every tolerance that it serves. */
export const rounded = (values) => Array.from(values, (value) => Number(value.toPrecision(6)));
