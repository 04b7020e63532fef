// CSV: a row for each box. A row with no numbers is a photo without the object.

import { delimiterOf, isMissing, isNumeric, type Row, RowSplitter } from "../arrays/csv-cells";
import { invalidFile } from "../faults";
import { type AnnotatedPhoto, boxBetween, flagIn, linesIn, numberIn, sizeIn } from "./annotation";

/** What tools call each column, in lower case and without punctuation. */
const HEADINGS = {
  file: /^(file|image|img|photo)(name|path|file)?$|^path$/,
  x: /^(bbox)?(x|left|xmin|x1)$/,
  y: /^(bbox)?(y|top|ymin|y1)$/,
  width: /^(bbox)?(width|w)$/,
  height: /^(bbox)?(height|h)$/,
  xmax: /^(xmax|x2|right)$/,
  ymax: /^(ymax|y2|bottom)$/,
  imageWidth: /^(image|img)width$/,
  imageHeight: /^(image|img)height$/,
  label: /^(label|class|category)(name)?$/,
  difficult: /^(difficult|ignore|iscrowd|crowd)$/,
};
type Column = keyof typeof HEADINGS;
type Columns = Partial<Record<Column, number>>;

const PLAIN: Columns = { file: 0, x: 1, y: 2, width: 3, height: 4 };
const WANTED = "file,x,y,width,height";
const MOST_TITLE_LINES = 20;

function rowsOf(lines: string[], delimiter: string): Row[] {
  const splitter = new RowSplitter(delimiter);
  const rows = lines.flatMap((line) => splitter.add(line) ?? []);
  splitter.finish();
  return rows.filter(({ cells }) => cells.length > 0);
}

function columnsIn(cells: string[]): Columns | undefined {
  const names = cells.map((cell) => cell.toLowerCase().replace(/\(.*\)|[^a-z\d]/g, ""));
  const columns: Columns = {};
  for (const [column, heading] of Object.entries(HEADINGS)) {
    const at = names.findIndex((name) => heading.test(name));
    if (at >= 0) columns[column as Column] = at;
  }
  const has = (...wanted: Column[]): boolean => wanted.every((column) => column in columns);
  return has("file", "x", "y") && (has("width", "height") || has("xmax", "ymax")) ? columns : undefined;
}

function tableOf(lines: string[]): { rows: Row[]; columns: Columns; width: number } {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    for (const delimiter of [",", ";", "\t", "|", /\s+/]) {
      const headings = line.split(delimiter);
      const columns = columnsIn(headings);
      if (!columns) continue;
      const body = lines.map((each, at) => (at <= index || each === line ? "" : each));
      return {
        rows: rowsOf(body, typeof delimiter === "string" ? delimiter : " "),
        columns,
        width: headings.length,
      };
    }
  }
  const rows = rowsOf(lines, delimiterOf(lines));
  const odd = rows.find(
    ({ cells }, at) => at === 0 && !(cells.length <= 5 && cells.slice(1).every(isNumeric)),
  );
  if (odd) throw invalidFile(`row ${odd.line} must name the columns, as in ${WANTED}`);
  return { rows, columns: PLAIN, width: 5 };
}

export function readBoxTable(path: string, text: string): AnnotatedPhoto[] {
  const { rows, columns, width } = tableOf(linesIn(text));
  // Beside corners, a width and a height are the photo's.
  const hasCorners = "xmax" in columns && "ymax" in columns;
  const sides: Column[] = hasCorners ? ["x", "y", "xmax", "ymax"] : ["x", "y", "width", "height"];
  const numbersIn = ({ cells }: Row): string[] => sides.map((column) => cells[columns[column] ?? -1] ?? "");
  const hasDecimalCommas = rows.some((row) => numbersIn(row).some((cell) => cell.includes(",")));
  const pointed =
    hasDecimalCommas &&
    rows.find((row) => numbersIn(row).some((cell) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell)));
  if (pointed)
    throw invalidFile(
      `row ${pointed.line} has a point that may mark thousands, since the file has decimal commas; write it without one`,
    );
  const photos = new Map<string, AnnotatedPhoto>();
  for (const { cells, line } of rows) {
    const cell = (column: Column): string => cells[columns[column] ?? -1] ?? "";
    const [name, where] = [cell("file"), `${path}: row ${line}`];
    if (cells.length > width)
      throw invalidFile(`row ${line} has ${cells.length} cells, for ${width} columns`);
    if (name === "") throw invalidFile(`row ${line} names no photo`);
    const photo = photos.get(name) ?? { source: path, where, names: [name], annotations: [] };
    photos.set(name, photo);
    if (sides.every((column) => isMissing(cell(column)))) continue;
    const [x, y, third, fourth] = sides.map((column) => numberIn(cell(column), `row ${line}: ${column}`));
    const box = hasCorners ? boxBetween(x, y, third, fourth) : { x, y, width: third, height: fourth };
    const size = hasCorners ? sizeIn(cell("width"), cell("height")) : undefined;
    const isBoxSize =
      size && Math.abs(size.width - box.width) <= 1 && Math.abs(size.height - box.height) <= 1;
    photo.size = sizeIn(cell("imageWidth"), cell("imageHeight")) ?? (isBoxSize ? undefined : size);
    const isIgnored = flagIn(cell("difficult"), `row ${line}: difficult`);
    photo.annotations.push({ box, label: cell("label") || undefined, isIgnored, where });
  }
  return [...photos.values()];
}
