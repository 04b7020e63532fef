import { VlError } from "@vl/core";
import { causeOf, invalidFile } from "../faults";
import type { ByteReader } from "../files/byte-reader";
import { NumberSink } from "./sink";
import type { Table } from "./table";
import { mostNumbersIn, textOf } from "./text";

const SHAPES = 'the JSON must be an array of rows, or { "data", "rows", "cols" } with rows × cols numbers';

/** An array of rows, an array of numbers (a column), or a matrix as the libraries give it. */
export async function readJson(reader: ByteReader): Promise<Table> {
  const { JSONParser, TokenType } = await import("@streamparser/json");
  // It checks the syntax and keeps nothing; the numbers are taken from its tokens.
  const parser = new JSONParser({ keepStack: false, paths: [] });
  const sink = new NumberSink(mostNumbersIn(reader));
  const fields = new Map<unknown, unknown>();
  let depth = 0;
  let rows = 0;
  let cols = 0;
  let rowStart = 0;
  let isMatrix = false;
  let isKey = false;
  let isFlat = true;
  let key: unknown;

  const addCell = (value: unknown): void => {
    if (typeof value !== "number")
      throw invalidFile(
        `row ${rows + 1}, column ${sink.length - rowStart + 1}: ${JSON.stringify(value).slice(0, 40)} is not a number`,
      );
    sink.push(value);
  };
  const endRow = (): void => {
    if (rows++ === 0) cols = sink.length;
    if (sink.length - rowStart !== cols)
      throw invalidFile(`row ${rows} has ${sink.length - rowStart} values, and row 1 has ${cols}`);
    rowStart = sink.length;
  };
  parser.onToken = ({ token, value }) => {
    if (token === TokenType.COMMA || token === TokenType.COLON) {
      isKey = token === TokenType.COMMA;
    } else if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      const isObject = token === TokenType.LEFT_BRACE;
      if (depth === 0) [isMatrix, isKey] = [isObject, true];
      else if ((!isMatrix || key === "data") && (isObject || depth > 1)) addCell(isObject ? {} : []);
      else isFlat = false;
      depth++;
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      if (--depth === 1 && !isMatrix) endRow();
    } else if (depth === 0) {
      throw invalidFile(SHAPES);
    } else if (isMatrix && depth === 1) {
      if (isKey) key = value;
      else fields.set(key, value);
    } else if (!isMatrix || key === "data") {
      addCell(value);
      if (depth === 1) endRow();
    }
  };
  parser.onValue = () => {};
  try {
    for await (const piece of textOf(reader)) parser.write(piece);
    if (!parser.isEnded) parser.end();
  } catch (error) {
    throw error instanceof VlError ? error : invalidFile(`not valid JSON (${causeOf(error)})`);
  }
  if (isMatrix) {
    [rows, cols] = [fields.get("rows"), fields.get("cols")] as number[];
    if (!Number.isInteger(rows) || !Number.isInteger(cols) || cols < 1 || rows * cols !== sink.length)
      throw invalidFile(SHAPES);
  }
  return { data: sink.numbers(), rows, cols, isFlat: isFlat && !isMatrix };
}
