// CSV: a row for each box. A row with no numbers is a photo without the object.
import { isMissing, isNumeric, type Row } from "../../arrays/csv-cells";
import { invalidFile } from "../../faults";
import { linesIn } from "../../files/text";
import type { Size } from "../../images/picture";
import type { Box } from "../../types";
import { listed } from "../../wording";
import {
  type AnnotatedPhoto,
  type AnnotationFile,
  boxBetween,
  flagIn,
  labelKey,
  numberIn,
  type Source,
  sizeIn,
} from "../annotation";
import { type BoxTable, type Column, type Columns, tableOf } from "./columns";

function cellOf({ cells }: Row, columns: Columns, column: Column): string {
  return cells[columns[column] ?? -1] ?? "";
}

function hasCorners(columns: Columns): boolean {
  return "xmax" in columns && "ymax" in columns;
}

function sidesOf(columns: Columns): Column[] {
  return hasCorners(columns) ? ["x", "y", "xmax", "ymax"] : ["x", "y", "width", "height"];
}

/** A box's four numbers as text. One cell may hold them all, as in "[x, y, width, height]". */
function numbersOf(row: Row, columns: Columns): string[] {
  if ("x" in columns) return sidesOf(columns).map((column) => cellOf(row, columns, column));
  const numbers = cellOf(row, columns, "box")
    .replace(/[[\]()]/g, "")
    .trim()
    .split(/[\s,;]+/);
  if (numbers.length === 4 || numbers.every(isMissing)) return numbers;
  throw invalidFile(`row ${row.line}: the box must be [x, y, width, height]`);
}

function checkDecimalMarks({ rows, columns }: BoxTable): void {
  const rowWith = (pattern: RegExp): Row | undefined =>
    rows.find((row) => numbersOf(row, columns).some((cell) => pattern.test(cell)));
  const pointed = rowWith(/,/) && rowWith(/^-?[1-9]\d{0,2}\.\d{3}$/);
  if (pointed)
    throw invalidFile(
      `row ${pointed.line} has a point that may mark thousands, since the file has decimal commas; write it without one`,
    );
}

function boxOf(row: Row, columns: Columns): Box | undefined {
  const numbers = numbersOf(row, columns);
  if (numbers.every(isMissing)) return undefined;
  const [x, y, third, fourth] = sidesOf(columns).map((column, at) =>
    numberIn(numbers[at], `row ${row.line}: ${column}`),
  );
  return hasCorners(columns) ? boxBetween(x, y, third, fourth) : { x, y, width: third, height: fourth };
}

/** Beside corners or a whole box, a width and a height are the photo's, unless they are just the box's. */
function photoSizeOf(row: Row, columns: Columns, box: Box): Size | undefined {
  const sizeAt = (width: Column, height: Column): Size | undefined =>
    sizeIn(cellOf(row, columns, width), cellOf(row, columns, height));
  const size = hasCorners(columns) || !("x" in columns) ? sizeAt("width", "height") : undefined;
  const isBoxSize = size && Math.abs(size.width - box.width) <= 1 && Math.abs(size.height - box.height) <= 1;
  return sizeAt("imageWidth", "imageHeight") ?? (isBoxSize ? undefined : size);
}

/** Says so if boxes are taken as one class although a column may divide them. */
function noteUnknownColumns({ rows, columns, unknown }: BoxTable, { path, label, note }: Source): void {
  if (label !== undefined) return;
  const boxRows = rows.filter((row) => boxOf(row, columns));
  for (const { heading, index } of unknown) {
    const values = [...new Set(boxRows.map(({ cells }) => labelKey(cells[index])))].filter(Boolean);
    const areMeasurements = values.some((value) => isNumeric(value) && !Number.isInteger(Number(value)));
    if (values.length > 1 && !areMeasurements)
      note(
        `${path}: the column ${heading} may hold classes (${listed(values)}), and all are taken as one; \`label\` chooses one`,
      );
  }
}

export function readBoxTable(text: string, source: Source): AnnotationFile {
  const { path } = source;
  const table = tableOf(linesIn(text), source);
  const { columns, width, unknown } = table;
  checkDecimalMarks(table);
  const photos = new Map<string, AnnotatedPhoto>();
  for (const row of table.rows) {
    const { cells, line } = row;
    const cell = (column: Column): string => cellOf(row, columns, column);
    const name = cell("file");
    const where = `${path}: row ${line}`;
    if (cells.length > width)
      throw invalidFile(`row ${line} has ${cells.length} cells, for ${width} columns`);
    if (name === "") throw invalidFile(`row ${line} names no photo`);
    const photo = photos.get(name) ?? { source: path, where, names: [name], annotations: [] };
    photos.set(name, photo);
    const box = boxOf(row, columns);
    if (!box) continue;
    photo.size = photoSizeOf(row, columns, box);
    photo.annotations.push({
      box,
      label: cell("label") || cell("classId") || undefined,
      classId: cell("classId") || undefined,
      otherLabels: unknown.map(({ index }) => cells[index] ?? ""),
      isIgnored: flagIn(cell("difficult"), `row ${line}: difficult`),
      where,
    });
  }
  noteUnknownColumns(table, source);
  return { format: "CSV", isPerPhoto: false, photos: [...photos.values()] };
}
