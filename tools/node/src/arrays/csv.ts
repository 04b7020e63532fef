import type { Note } from "../faults";
import { invalidFile } from "../faults";
import type { ByteReader } from "../files/byte-reader";
import type { ArrayLayout } from "../types";
import { counted } from "../wording";
import { delimiterOf, isMissing, NUMBER, type Row, RowSplitter } from "./csv-cells";
import { type Layout, layoutOf } from "./csv-layout";
import { findLabelColumn, type LabelChoice } from "./label-column";
import { NumberSink } from "./sink";
import type { Table } from "./table";
import { linesOf, mostNumbersIn } from "./text";

// The delimiter and the layout are judged from this much of the start.
const SAMPLE_LENGTH = 2 ** 18;
const SAMPLE_LINES = 8;
const MOST_NAMED_ROWS = 5;
// "1,234" and "1.234" are each a thousand in some countries and about one in others.
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

function placeOf(line: number, col: number, cell: string): string {
  return `row ${line}, column ${col + 1}: ${JSON.stringify(cell.slice(0, 40))}`;
}

/** The value of a few plain digits, which is what most cells hold; else -1. */
function digitsOf(cell: string): number {
  let value = cell.length > 0 && cell.length < 10 ? 0 : -1;
  for (let at = 0; at < cell.length && value >= 0; at++) {
    const digit = cell.charCodeAt(at) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : -1;
  }
  return value;
}

/** Gathers a table's numbers, a row at a time. */
class Body {
  private readonly sink: NumberSink;
  private readonly layout: Layout;
  private readonly labelIndex: number;
  private readonly labels: string[] = [];
  private rows = 0;
  private first?: Row;
  /** The rows at which a line is skipped, each with the line that it is then on. */
  private readonly jumps: [row: number, line: number][] = [];
  private lastLine = Number.NaN;
  private readonly missing: number[] = [];
  private skipped = 0;
  /** For each decimal mark, the first cell that shows it, and the first that may be a thousand instead. */
  private readonly certain: Record<string, string> = {};
  private readonly doubtful: Record<string, string> = {};

  /** `labelIndex` is the column that has been taken out of the rows, if one has. */
  constructor(sink: NumberSink, layout: Layout, labelIndex = Infinity) {
    this.labelIndex = labelIndex;
    this.sink = sink;
    this.layout = layout;
  }

  add(row: Row): void {
    const { cells, line } = row;
    const start = Number(this.layout.hasRowNames);
    if (line <= this.layout.afterLine) return;
    if (cells.every((cell, col) => col < start || isMissing(cell))) {
      this.missing.push(line);
      return;
    }
    this.first ??= row;
    if (cells.length !== this.first.cells.length)
      throw invalidFile(
        `row ${line} has ${cells.length - start} values, and row ${this.first.line} has ${this.first.cells.length - start}`,
      );
    for (let col = start; col < cells.length; col++) {
      const whole = digitsOf(cells[col]);
      this.sink.push(whole >= 0 ? whole : this.numberOf(cells[col], line, col));
    }
    if (row.label !== undefined) this.labels.push(row.label);
    if (line !== this.lastLine + 1) this.jumps.push([this.rows, line]);
    this.lastLine = line;
    this.rows++;
    this.skipped = this.missing.length;
  }

  private fileColumn(col: number): number {
    return col + Number(col >= this.labelIndex);
  }

  private numberOf(cell: string, line: number, col: number): number {
    const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : "";
    const plain = mark === "," ? cell.replace(",", ".") : cell;
    if (!NUMBER.test(plain)) {
      const hint =
        this.rows === 0 && this.layout.afterLine === 0
          ? "; if this row holds names, pass `header: true`"
          : "";
      throw invalidFile(`${placeOf(line, this.fileColumn(col), cell)} is not a number${hint}`);
    }
    if (mark && !this.certain[mark])
      (MAYBE_THOUSANDS.test(cell) ? this.doubtful : this.certain)[mark] ??= placeOf(
        line,
        this.fileColumn(col),
        cell,
      );
    return Number(plain);
  }

  /** Only the whole file shows which its decimal mark is. */
  private checkMarks(delimiter: string): void {
    const decimal = this.certain["."] ? "." : this.certain[","] ? "," : delimiter === ";" ? "" : ".";
    for (const mark of [".", ","].filter((each) => each !== decimal)) {
      if (this.doubtful[mark])
        throw invalidFile(
          `${this.doubtful[mark]} may have a thousands separator; save the file without them`,
        );
      if (this.certain[mark]) throw invalidFile(`${this.certain[mark]} is not a number`);
    }
  }

  finish(delimiter: string, note: Note): Table {
    const { rows, jumps, skipped } = this;
    if (rows === 0) throw invalidFile("it holds no rows of numbers");
    this.checkMarks(delimiter);
    const named = this.missing.slice(0, Math.min(skipped, MOST_NAMED_ROWS)).map((line) => `row ${line}`);
    if (skipped > 0)
      note(
        `skipped ${counted(skipped, "row")} of missing values (${named.join(", ")}${skipped > named.length ? ", …" : ""}), so the later rows move up`,
      );
    const firstColumn = Number(this.layout.hasRowNames);
    const cellOf = (row: number, col: number): [number, number] => {
      const [from, line] = jumps.findLast(([each]) => each <= row) as [number, number];
      return [line + row - from, this.fileColumn(firstColumn + col) + 1];
    };
    const labels = this.labels.length > 0 ? this.labels : undefined;
    const { columnNames } = this.layout;
    return { data: this.sink.numbers(), rows, cols: this.sink.length / rows, cellOf, labels, columnNames };
  }
}

export async function readCsv(
  reader: ByteReader,
  given: ArrayLayout,
  note: Note,
  labels?: LabelChoice,
): Promise<Table> {
  const batches = linesOf(reader);
  let head: string[] = [];
  for (let length = 0; length < SAMPLE_LENGTH || head.length < SAMPLE_LINES; ) {
    const { done, value } = await batches.next();
    if (done) break;
    head = head.concat(value);
    length += value.reduce((sum: number, line: string) => sum + line.length, 0);
  }
  const declared = /^"?sep=(.)"?$/i.exec(head[0])?.[1];
  if (declared) head[0] = "";
  const splitter = new RowSplitter(declared ?? delimiterOf(head));
  const rowsIn = (lines: string[]): Row[] => lines.flatMap((line) => splitter.add(line) ?? []);
  const whole = rowsIn(head);
  const width = whole.slice(-SAMPLE_LINES).reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const column = labels === undefined ? undefined : findLabelColumn(whole, width, labels);
  const withoutLabel = (row: Row): Row => column?.takeFrom(row, width) ?? row;
  const sample = whole.map(withoutLabel);
  const layout = layoutOf(sample, splitter.delimiter, given, note);
  const body = new Body(new NumberSink(mostNumbersIn(reader)), layout, column?.index);
  for (const row of sample) body.add(row);
  for await (const lines of batches) for (const row of rowsIn(lines)) body.add(withoutLabel(row));
  splitter.finish();
  return body.finish(splitter.delimiter, note);
}
