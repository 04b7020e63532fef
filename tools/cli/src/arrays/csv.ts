import { parse } from "csv-parse/sync";
import { causeOf } from "../failure";
import type { Table } from "./table";

interface Row {
  cells: string[];
  line: number;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NON_FINITE = /^[+-]?(nan|inf(inity)?)$/i;
// "1,234" and "1.234" are each a thousand in some countries and about one in others.
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Judged by the last lines, since a title above the table may hold any punctuation. */
function delimiterOf(lines: string[]): string {
  const sample = lines
    .filter((line) => /\d/.test(line))
    .slice(-3)
    .map((line) => line.replace(/"[^"]*"/g, "0").trim());
  const everywhere = (mark: string, from: number): boolean =>
    sample.slice(from).every((line) => line.includes(mark));
  const marks = [";", "\t", "|", ",", " "];
  return marks.find((mark) => everywhere(mark, 0)) ?? marks.find((mark) => everywhere(mark, -1)) ?? ",";
}

function splitRows(text: string): { rows: Row[]; delimiter: string } {
  const lines = text.split(/\r\n|\r|\n/).map((line) => (/^\s*#(\s|$)/.test(line) ? "" : line));
  const declared = /^"?sep=(.)"?$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const delimiter = declared ?? delimiterOf(lines);
  const tidy = delimiter === " " ? lines.map((line) => line.trim().replace(/\s+/g, " ")) : lines;
  const rows: Row[] = [];
  const collect = (record: string[], { lines: line }: { lines: number }): null => {
    const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) rows.push({ cells, line });
    return null;
  };
  try {
    parse(tidy.join("\n"), { delimiter, relax_column_count: true, relax_quotes: true, on_record: collect });
  } catch (error) {
    throw new Error(`not valid CSV (${causeOf(error)})`);
  }
  return { rows, delimiter };
}

function isNumeric(cell: string): boolean {
  return NUMBER.test(cell.replace(",", ".")) || NON_FINITE.test(cell);
}

/** Drops titles and column names. A row with both words and numbers is more likely a typo, so it stays. */
function dropHeadings(rows: Row[], header: boolean | undefined): Row[] {
  const width = rows.at(-1)?.cells.length ?? 0;
  const isTitle = ({ cells }: Row): boolean =>
    cells.length < width && !isNumeric(cells[0]) && !/^[\d+-]/.test(cells[0]);
  if (header) return rows.slice(rows.findIndex(({ cells }) => cells.length >= width) + 1);
  const hasWordsOnly = ({ cells }: Row): boolean => !cells.some(isNumeric);
  const first = header === false ? 0 : rows.findIndex((row) => !hasWordsOnly(row) && !isTitle(row));
  if (first < 0) return [];
  const names = rows[first - 1];
  if (names?.cells.length === width && names.cells[0] === "") {
    throw new Error(
      `row ${names.line}: the first column has no name, so it may be row numbers; remove it, or name it`,
    );
  }
  if (names?.cells.length > width && hasWordsOnly(names)) {
    throw new Error(
      `row ${names.line} names ${names.cells.length} columns, and the rows below it fill ${width}`,
    );
  }
  const isNumbering = width > 2 && rows[first].cells.every((cell, col) => cell === `${col}`);
  if (header === undefined && isNumbering && names?.cells.length !== width) {
    throw new Error(
      `row ${rows[first].line} is 0, 1, 2, …, which may be column names; pass --header or --no-header`,
    );
  }
  return rows.slice(first);
}

/** The decimal mark, if the cells or the delimiter leave no doubt about it. */
function decimalMarkOf(rows: Row[], delimiter: string): string | undefined {
  const shows = (mark: string): boolean =>
    rows.some(({ cells }) => cells.some((cell) => cell.includes(mark) && !MAYBE_THOUSANDS.test(cell)));
  if (shows(".")) return ".";
  if (shows(",")) return ",";
  return delimiter === ";" ? undefined : ".";
}

/** `header` says whether the first full row holds names; left out, that is judged from its cells. */
export function readCsv(text: string, header?: boolean): Table {
  const split = splitRows(text);
  const rows = dropHeadings(split.rows, header);
  if (rows.length === 0) throw new Error("it holds no rows of numbers");
  const cols = rows[0].cells.length;
  const ragged = rows.find(({ cells }) => cells.length !== cols);
  if (ragged)
    throw new Error(
      `row ${ragged.line} has ${ragged.cells.length} values, and row ${rows[0].line} has ${cols}`,
    );
  const mark = decimalMarkOf(rows, split.delimiter);
  const data = new Float64Array(rows.length * cols);
  for (const [row, { cells, line }] of rows.entries()) {
    for (const [col, cell] of cells.entries()) {
      const plain = mark === "," ? cell.replace(",", ".") : cell;
      const isDoubtful = MAYBE_THOUSANDS.test(cell) && !(mark && cell.includes(mark));
      data[row * cols + col] = Number(plain);
      if (!isDoubtful && NUMBER.test(plain)) continue;
      const fault = isDoubtful
        ? "may have a thousands separator; save the file without them"
        : "is not a number";
      const hint =
        line === split.rows[0].line && !isDoubtful ? "; if this row holds names, pass --header" : "";
      throw new Error(`row ${line}, column ${col + 1}: ${JSON.stringify(cell.slice(0, 40))} ${fault}${hint}`);
    }
  }
  return { data, rows: rows.length, cols, lines: rows.map(({ line }) => line) };
}
