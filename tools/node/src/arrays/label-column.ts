// Takes the column of classes out of a table's rows.
import { invalidFile, invalidOption } from "../faults";
import { listed } from "../wording";
import { isMissing, isNumeric, type Row } from "./csv-cells";

/** A column by its heading or by its number from 1, or `true` for whichever holds the classes. */
export type LabelChoice = string | true;

export const LABEL_HEADING: RegExp =
  /^(label|class|category|target|species|kind|type|outcome|y)(s|es|_?name|_?id)?$/i;

export class LabelColumn {
  /** Counted from the right, since R gives the column of row names no heading. */
  private readonly fromEnd: number;
  readonly index: number;

  constructor(index: number, width: number) {
    this.index = index;
    this.fromEnd = width - index;
  }

  /** The row without its label. A title is too short to have one. */
  takeFrom(row: Row, width: number): Row {
    const { cells, line } = row;
    if (cells.length < width - 1 || cells.length < this.fromEnd || cells.every(isMissing)) return row;
    const hasNumbers = cells.some(isNumeric);
    if (hasNumbers && (cells.length < width ? this.fromEnd === 1 : cells[this.index] === ""))
      throw invalidFile(`row ${line} has no label, or too few values`);
    const at = cells.length - this.fromEnd;
    const label = cells[at];
    // R's row names are told by being a row's only quoted cell.
    const quoted = row.text.lastIndexOf(`"${label}"`);
    const text =
      quoted < 0 ? row.text : row.text.slice(0, quoted) + row.text.slice(quoted + label.length + 2);
    return { cells: cells.toSpliced(at, 1), line, text, label };
  }
}

/** `sample` is the table's first rows, the last of which has `width` cells. Nothing if it has no such column. */
export function findLabelColumn(sample: Row[], width: number, choice: LabelChoice): LabelColumn | undefined {
  const heading = sample.find(
    ({ cells }) => cells.length >= Math.max(2, width - 1) && !cells.every(isMissing),
  );
  const body = sample.filter(({ cells, line }) => cells.length === width && line !== heading?.line);
  const isText = (index: number): boolean =>
    body.length > 0 && body.some(({ cells }) => !isNumeric(cells[index]) && !isMissing(cells[index]));
  const hasNames = heading?.cells.some(
    (cell, at) => cell !== "" && !isNumeric(cell) && !isText(at + width - heading.cells.length),
  );
  const names =
    heading && hasNames
      ? [...Array(Math.max(0, width - heading.cells.length)).fill(""), ...heading.cells]
      : [];
  const indices = [...Array(width).keys()];
  if (choice !== true) {
    const named = names.findIndex((name) => name.toLowerCase() === choice.toLowerCase());
    const index = named >= 0 ? named : Number(choice) - 1;
    if (indices.includes(index)) return new LabelColumn(index, width);
    const known =
      names.length > 0 ? `its columns are ${listed(names)}` : `its columns are numbered from 1 to ${width}`;
    throw invalidOption(
      `\`labels\` is "${choice}", which is neither a file nor one of its columns; ${known}`,
    );
  }
  // A column called y beside one called x is a coordinate, and a text that never repeats is a row's name.
  const isHeaded = (index: number): boolean =>
    LABEL_HEADING.test(names[index] ?? "") &&
    !(/^y$/i.test(names[index]) && names.some((name) => /^x$/i.test(name)));
  const repeats = (index: number): boolean =>
    new Set(body.map(({ cells }) => cells[index])).size < body.length;
  const candidates = [indices.filter(isHeaded), indices.filter((index) => isText(index) && repeats(index))];
  const [only] = candidates.find((found) => found.length === 1) ?? [];
  return only === undefined ? undefined : new LabelColumn(only, width);
}
