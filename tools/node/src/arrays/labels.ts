// The classes of a table's rows, from the table's own file or from another.
import { isUtf8 } from "node:buffer";
import { resolve } from "node:path";
import { about, causeOf, invalidFile, invalidOption, type Note, noteAbout } from "../faults";
import { readBytes, type Source, withBytes } from "../files/byte-reader";
import { statsOf } from "../files/paths";
import { encodingOf, linesIn, readText } from "../files/text";
import type { ArrayLayout } from "../types";
import { counted } from "../wording";
import { isMissing, isNumeric, RowSplitter } from "./csv-cells";
import { LABEL_HEADING, type LabelChoice } from "./label-column";
import { readNpzLabels } from "./labelled-npz";
import { isNpy, readNpyList } from "./npy";
import { isZip, withNpz } from "./npz";
import { parseTable } from "./read";
import { rejectCell, type Table } from "./table";

/** Whole numbers, or else names. */
export type Labels = Int32Array | string[];

const A_LABEL = "a label: a name, or a whole number within ±2³¹";

const UNDECODED = "\ufffd";

/** The text of a file that holds names. One that is not Unicode can only be guessed at. */
async function readNames(path: string, note: Note): Promise<string> {
  const text = await readText(path);
  const bytes = await readBytes(path);
  if (encodingOf(bytes) === "utf-8" && !isUtf8(bytes))
    note("it is not UTF-8, so its names are read as Windows-1252; if they look wrong, save it as UTF-8");
  return text;
}

function asLabels(texts: string[]): Labels {
  const broken = texts.find((text) => text.includes(UNDECODED));
  if (broken) throw invalidFile(`the label "${broken}" has bytes that are not UTF-8; save the file as UTF-8`);
  if (!texts.every(isNumeric)) return texts.map((text) => text.normalize());
  const numbers = texts.map((text) => Number(text.replace(",", ".")));
  const odd = numbers.findIndex((value) => (value | 0) !== value);
  if (odd >= 0) throw invalidFile(`label ${odd + 1}: ${texts[odd]} is not ${A_LABEL}`);
  return Int32Array.from(numbers);
}

function namesInJson(text: string): string[] {
  try {
    return [JSON.parse(text)].flat(2).map(String);
  } catch (error) {
    throw invalidFile(`not valid JSON (${causeOf(error)})`);
  }
}

/** One name a line, perhaps under a heading or beside row numbers; or all of them on one line. */
function namesInText(text: string, rows: number): string[] {
  if (/^\s*\[/.test(text)) return namesInJson(text);
  const lines = linesIn(text.replace(/^"?sep=.\s*/i, "")).filter((line) => !/^[\s,;"]*$/.test(line));
  const splitter = new RowSplitter(
    [";", "\t", "|", ","].find((mark) => lines.every((line) => line.includes(mark))) ?? "\t",
  );
  const all = lines.flatMap((line) => splitter.add(line) ?? []);
  splitter.finish();
  // Titles may stand above a heading.
  const heading = all
    .slice(0, -rows)
    .findIndex(({ cells }) => cells.some((cell) => LABEL_HEADING.test(cell)));
  const table = all.slice(Math.max(0, heading));
  if (table.length === 1) return table[0].cells;
  const headed = table[0]?.cells.findIndex((cell) => LABEL_HEADING.test(cell)) ?? -1;
  const names = table.map(({ cells, line }) => {
    const name = cells.at(headed) ?? "";
    if (name === "" || (isMissing(name) && !/^none$/i.test(name)))
      throw invalidFile(`row ${line} has no label`);
    return name;
  });
  const isAlone = names.lastIndexOf(names[0]) === 0;
  return isAlone && (headed >= 0 || names.length === rows + 1) ? names.slice(1) : names;
}

async function readLabelTexts(path: string, rows: number, note: Note): Promise<string[]> {
  const head = await withBytes(path, (reader) => reader.peek(8));
  if (isNpy(head)) return withBytes(path, readNpyList);
  if (isZip(head)) return withBytes(path, (reader) => withNpz(path, reader, readNpzLabels));
  let table: Table;
  try {
    table = await withBytes(path, (reader) => parseTable(path, reader, {}, note));
  } catch (error) {
    const names = namesInText(await readNames(path, note), rows);
    // A word among numbers is more likely a slip than a class.
    if (2 * names.filter(isNumeric).length >= names.length) throw error;
    return names;
  }
  if (table.cols > 1 && table.rows > 1) throw invalidFile(`it has ${table.cols} columns, and must have one`);
  const odd = table.data.findIndex((value) => (value | 0) !== value);
  return odd < 0 ? Array.from(table.data, String) : rejectCell(table, odd, A_LABEL);
}

/** Reads a file with a label for each of the `rows` of the file `dataPath`. */
export function readLabelFile(path: string, rows: number, dataPath: string, note: Note): Promise<Labels> {
  return about(path, async () => {
    const texts = await readLabelTexts(path, rows, noteAbout(path, note));
    if (texts.length !== rows)
      throw invalidFile(
        `it has ${counted(texts.length, "label")}, and ${dataPath} has ${counted(rows, "row")}`,
      );
    return asLabels(texts);
  });
}

/** Whether `labels` names another file than `path`, rather than a column or an array of that. */
export function isLabelFile(labels: string | undefined, path: string): labels is string {
  return (
    labels !== undefined &&
    resolve(labels) !== resolve(path) &&
    (Boolean(statsOf(labels)) || /[/\\]|\.(csv|txt|npy|npz|json)$/i.test(labels))
  );
}

/** A table, and its own labels if it has any. `labels` may name their column or array. */
export function readOwnLabels(
  path: string,
  labels: string | undefined,
  layout: ArrayLayout,
  note: Note,
): Promise<{ table: Table; labels?: Labels }> {
  const choice: LabelChoice = labels === undefined || resolve(labels) === resolve(path) ? true : labels;
  return about(path, async () => {
    const parse = (source: Source): Promise<Table> =>
      withBytes(source, (reader) => parseTable(path, reader, layout, noteAbout(path, note), choice));
    let table = await parse(path);
    if (table.labels?.some((label) => label.includes(UNDECODED)))
      table = await parse(Buffer.from(await readNames(path, noteAbout(path, note))));
    if (!table.labels && choice !== true)
      throw invalidFile(`\`labels\` is "${choice}", which is no file, and this format has no named columns`);
    if (table.labels && table.labels.length !== table.rows)
      throw invalidFile(`it has ${counted(table.labels.length, "label")} for ${counted(table.rows, "row")}`);
    return { table, labels: table.labels && asLabels(table.labels) };
  });
}

/** A table with a label for each row. `labels` is a file, or a column or an array of the table's own file. */
export async function readLabelledTable(
  path: string,
  labels: string | undefined,
  layout: ArrayLayout,
  note: Note,
): Promise<{ table: Table; labels: Labels }> {
  if (isLabelFile(labels, path)) {
    const table = await about(path, () =>
      withBytes(path, (reader) => parseTable(path, reader, layout, noteAbout(path, note))),
    );
    return { table, labels: await readLabelFile(labels, table.rows, path, note) };
  }
  const own = await readOwnLabels(path, labels, layout, note);
  if (own.labels) return { table: own.table, labels: own.labels };
  throw invalidOption(
    `${path}: it is not clear which are its labels; give \`labels\` a file, or the name or number of a column`,
  );
}
