// Finds where a table's numbers start, from its first rows: below titles and names, and beside row names.

import type { Note } from "../faults";
import { invalidFile, invalidOption } from "../faults";
import type { ArrayLayout } from "../types";
import { isMissing, isNumeric, type Row } from "./csv-cells";

export interface Layout {
  /** Rows after this line belong to the table. */
  afterLine: number;
  hasRowNames: boolean;
  columnNames?: string[];
}

const PANDAS_INDEX = /^(|Unnamed: 0)$/;

function hasWordsOnly({ cells }: Row): boolean {
  return !cells.some(isNumeric);
}

function isNumbering(cells: string[], from: number): boolean {
  return cells.every((cell, index) => cell === `${from + index}`);
}

/** A row with both words and numbers is more likely a typo than a heading, so it counts as data. */
function firstDataRow(rows: Row[], width: number, header: boolean | undefined): number {
  if (header === false) return 0;
  if (header) {
    const full = rows.findIndex(({ cells }) => cells.length >= width);
    // R leaves the column of row names without a name.
    const isShort =
      full > 0 &&
      rows[full - 1].cells.length === width - 1 &&
      rows[full].text.startsWith('"') &&
      !hasWordsOnly(rows[full]);
    return isShort ? full : full + 1;
  }
  const isTitle = ({ cells }: Row): boolean =>
    cells.length < width && !isNumeric(cells[0]) && !/^[\d+-]/.test(cells[0]);
  const first = rows.findIndex((row) => !hasWordsOnly(row) && !isTitle(row));
  if (first < 0) return rows.length;
  const [corner, ...names] = rows[first].cells;
  return first + 1 < rows.length && PANDAS_INDEX.test(corner) && isNumbering(names, 0) ? first + 1 : first;
}

function findRowNames(names: Row | undefined, body: Row[], delimiter: string, note: Note): boolean {
  const width = body[0].cells.length;
  const firsts = body.map(({ cells }) => cells[0]);
  if (width < 2) return false;
  if (names?.cells.length === width && PANDAS_INDEX.test(names.cells[0])) return true;
  const isShort = names?.cells.length === width - 1;
  if (body.length < 2 && !isShort) return false;
  if (firsts.every((cell) => !isNumeric(cell) && !isMissing(cell) && !/^[\d+-][\d\s.,']*$/.test(cell))) {
    if (!isShort)
      note(
        `its first column, which starts with ${JSON.stringify(firsts[0].slice(0, 40))}, is read as row names`,
      );
    return true;
  }
  const isQuotedAlone = body.every(({ text }) => /^\s*"[^"]*"[^"]+$/.test(text));
  if (isQuotedAlone && (isShort ? names.text.startsWith('"') : isNumbering(firsts, 1))) return true;
  if (!isShort || !isNumbering(firsts, 1)) return false;
  // Without quotes, R's names differ from a title only in their form.
  if (names.cells.every((cell) => /^[VX]\d+$/.test(cell))) return true;
  if (width < 3 || !names.cells.every((cell) => /^[\w.]+$/.test(cell))) return false;
  if (delimiter !== " ") return true;
  note(
    `row ${names.line} is read as a title; if it names the columns beside row numbers, pass \`rowNames: true\``,
  );
  return false;
}

/** pandas names columns 0, 1, 2, … unless told otherwise, and writes every float with a point. */
function checkNumbering([first, ...rest]: Row[], note: Note): void {
  const width = first.cells.length;
  if (!isNumbering(first.cells, 0) || (width < 3 && rest.length === 0)) return;
  const areFloats = rest.every(({ cells }) => cells.every((cell) => /[.,e]/i.test(cell)));
  const doubt = `row ${first.line} is ${first.cells.slice(0, 3).join(", ")}${width > 2 ? ", …" : ""}, which may be column names`;
  if (width > 2 || (width === 2 && areFloats))
    throw invalidOption(`${doubt}; pass \`header: true\` or \`header: false\``);
  if (width === 2 || areFloats)
    note(`${doubt}; it is read as data, and \`header: true\` or \`header: false\` settles it`);
}

export function layoutOf(
  sample: Row[],
  delimiter: string,
  { header, rowNames }: ArrayLayout,
  note: Note,
): Layout {
  const rows = sample.filter(({ cells }) => !cells.every(isMissing));
  // A row name may stand alone before missing values.
  const width =
    rows.findLast(({ cells, text }) => cells.length > 1 || !text.includes(delimiter))?.cells.length ?? 1;
  const first = firstDataRow(rows, width, header);
  const names = rows[first - 1];
  const body = rows.slice(first);
  if (body.length === 0) throw invalidFile("it holds no rows of numbers");
  if (names?.cells.length > width && hasWordsOnly(names))
    throw invalidFile(
      `row ${names.line} names ${names.cells.length} columns, and the rows below it fill ${width}`,
    );
  const hasRowNames = rowNames ?? findRowNames(names, body, delimiter, note);
  if (header === undefined && !hasRowNames && names?.cells.length !== width) checkNumbering(body, note);
  // Empty rows between a title and the numbers are only spacing.
  const isTitle = names && names.cells.length < width - Number(hasRowNames);
  // A row of units may follow the names.
  const heading =
    rows.slice(0, first).find(({ cells }) => cells.length >= width) ?? (isTitle ? undefined : names);
  const columnNames = heading?.cells.slice(Number(hasRowNames) - width);
  return { afterLine: isTitle ? body[0].line - 1 : (names?.line ?? 0), hasRowNames, columnNames };
}
