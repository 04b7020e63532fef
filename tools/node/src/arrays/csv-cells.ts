// Cuts the lines of a delimited text into cells.

import { createRequire } from "node:module";
import { causeOf, invalidFile } from "../faults";

export interface Row {
  /** Without the empty ones at its end. */
  cells: string[];
  line: number;
  /** As it stands in the file. */
  text: string;
  /** Its class, once that is taken out of its cells. */
  label?: string;
}

export const NUMBER: RegExp = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NON_FINITE = /^[+-]?(nan|inf(inity)?)$/i;
const MISSING = /^(|nan|na|#?n\/a|<na>|null|none)$/i;
// A name in quotes may hold line breaks.
const MOST_LINES_PER_ROW = 20;

export function isNumeric(cell: string): boolean {
  return NUMBER.test(cell.replace(",", ".")) || NON_FINITE.test(cell);
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function isComment(line: string): boolean {
  return /^\s*#(\s|$)/.test(line);
}

/** Judged by the last lines, since a title above the table may hold any punctuation. */
export function delimiterOf(lines: string[]): string {
  const sample = lines
    .filter((line) => /\d/.test(line) && !isComment(line))
    .slice(-3)
    .map((line) => line.replace(/"[^"]*"/g, "0").trim());
  const everywhere = (mark: string, from: number): boolean =>
    sample.slice(from).every((line) => line.includes(mark));
  const marks = [";", "\t", "|", ",", " "];
  return marks.find((mark) => everywhere(mark, 0)) ?? marks.find((mark) => everywhere(mark, -1)) ?? ",";
}

/** Makes rows of lines, one line at a time. */
export class RowSplitter {
  readonly delimiter: string;
  private line = 0;
  private open: string[] = [];

  constructor(delimiter: string) {
    this.delimiter = delimiter;
  }

  /** Gives nothing for a comment, a blank line, or a line that ends inside quotes. */
  add(line: string): Row | undefined {
    const { delimiter } = this;
    this.line++;
    if (
      this.open.length === 0 &&
      (isComment(line) || (line.trim() === "" && (delimiter === " " || !line.includes(delimiter))))
    )
      return undefined;
    const text = this.open.length > 0 ? [...this.open, line].join("\n") : line;
    // Typeset tables have a true minus or a dash for the sign.
    const signed = text.replace(/[\u2010-\u2013\u2212\ufe63\uff0d]/g, "-");
    const tidy = delimiter === " " ? signed.trim().replace(/\s+/g, " ") : signed;
    const cells = tidy.includes('"') ? this.quotedCells(tidy) : tidy.split(delimiter);
    if (!cells) {
      this.open.push(line);
      if (this.open.length > MOST_LINES_PER_ROW) this.finish();
      return undefined;
    }
    this.open = [];
    for (let col = 0; col < cells.length; col++) cells[col] = cells[col].trim();
    while (cells.at(-1) === "") cells.pop();
    return { cells, line: this.line, text };
  }

  finish(): void {
    if (this.open.length > 0)
      throw invalidFile(`not valid CSV: a quote on row ${this.line - this.open.length + 1} is never closed`);
  }

  private quotedCells(text: string): string[] | undefined {
    const unquoted = (cell: string): string => cell.trim().replace(/^"(.*)"$/s, "$1");
    // Most quotes only wrap a cell, and starting the parser for each line would be slow.
    const simple = text.split(this.delimiter).map(unquoted);
    if (!simple.some((cell) => cell.includes('"'))) return simple;
    const { parse }: typeof import("csv-parse/sync") = createRequire(import.meta.url)("csv-parse/sync");
    try {
      return (parse(text, { delimiter: this.delimiter, relax_quotes: true })[0] ?? []).map(unquoted);
    } catch (error) {
      if (Object(error).code === "CSV_QUOTE_NOT_CLOSED") return undefined;
      throw invalidFile(`not valid CSV (${causeOf(error)})`);
    }
  }
}
