// Finds out what each column of a table of boxes holds: from its heading, or else from its cells.
import { delimiterOf, isMissing, isNumeric, type Row, RowSplitter } from "../../arrays/csv-cells";
import { IMAGE_NAME } from "../../images/formats";
import { type Source, UnreadFormat } from "../annotation";

/** What tools call each column, in lower case and without punctuation. An earlier pattern wins. */
const HEADINGS = {
  file: [/^(file|image|img|photo)(name|path|file|filename)?$|^path$/, /^(image|img|photo)id$/],
  x: [/^(bbox|box)?(x|left|xmin|x1|xtl)$/],
  y: [/^(bbox|box)?(y|top|ymin|y1|ytl)$/],
  width: [/^(bbox|box)(width|w)$/, /^(width|w)$/],
  height: [/^(bbox|box)(height|h)$/, /^(height|h)$/],
  xmax: [/^(bbox|box)?(xmax|x2|right|xbr)$/],
  ymax: [/^(bbox|box)?(ymax|y2|bottom|ybr)$/],
  box: [/^(bbox|box)$/],
  imageWidth: [/^(image|img)width$/],
  imageHeight: [/^(image|img)height$/],
  label: [
    /^(label|class|category)(name)?$/,
    /^(name|object|objectname|cls|tag|species|labels|classes|target)$/,
    /^(?!file|image|img|shape|geometry|mime|content)[a-z]*(type|kind|class|label|category)$/,
  ],
  classId: [/^(label|class|category|cls)(id|index|idx|number)$/],
  difficult: [/^(difficult|ignore|iscrowd|crowd)$/],
};
/** These say something other than a class. */
const NO_CLASS =
  /^(|unnamed\d*|id|index|.*id|score|conf(idence)?|area|is.*|occluded|truncated|depth|channels|width|height|date|time.*)$/;

export type Column = keyof typeof HEADINGS;
export type Columns = Partial<Record<Column, number>>;

export interface BoxTable {
  rows: Row[];
  columns: Columns;
  /** The number of columns. */
  width: number;
  /** Those that are not understood, and may hold classes. */
  unknown: { heading: string; index: number }[];
}

/** Tables without a heading, by what their cells look like: a file's name, a number or other text. */
const LAYOUTS: Record<string, Columns> = {
  fnnnn: { file: 0, x: 1, y: 2, width: 3, height: 4 },
  fnnnnt: { file: 0, x: 1, y: 2, xmax: 3, ymax: 4, label: 5 },
  fnnnnn: { file: 0, x: 1, y: 2, xmax: 3, ymax: 4, label: 5 },
  ftnnnn: { file: 0, label: 1, x: 2, y: 3, xmax: 4, ymax: 5 },
  fnntnnnn: { file: 0, imageWidth: 1, imageHeight: 2, label: 3, x: 4, y: 5, xmax: 6, ymax: 7 },
  tnnnnfnn: { label: 0, x: 1, y: 2, width: 3, height: 4, file: 5, imageWidth: 6, imageHeight: 7 },
};
const MOST_TITLE_LINES = 20;
const ADD_HEADING = "add a first row such as file,x,y,width,height or file,xmin,ymin,xmax,ymax,label";

function rowsOf(lines: string[], delimiter: string): Row[] {
  const splitter = new RowSplitter(delimiter);
  const rows = lines.flatMap((line) => splitter.add(line) ?? []);
  splitter.finish();
  return rows.filter(({ cells }) => cells.length > 0);
}

function keyOf(heading: string): string {
  return heading.toLowerCase().replace(/\(.*\)|[^a-z\d]/g, "");
}

function columnsIn(keys: string[]): Columns | undefined {
  const columns: Columns = {};
  for (const [column, patterns] of Object.entries(HEADINGS)) {
    const index = patterns
      .map((pattern) => keys.findIndex((key) => pattern.test(key)))
      .find((each) => each >= 0);
    if (index !== undefined) columns[column as Column] = index;
  }
  const has = (...wanted: Column[]): boolean => wanted.every((column) => column in columns);
  const hasSides = has("x", "y") && (has("width", "height") || has("xmax", "ymax"));
  return has("file") && (hasSides || has("box")) ? columns : undefined;
}

function headedTable(lines: string[]): BoxTable | undefined {
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    for (const delimiter of [",", ";", "\t", "|", " "]) {
      const headings = delimiter === " " ? line.trim().split(/\s+/) : line.split(delimiter);
      const columns = columnsIn(headings.map(keyOf));
      if (!columns) continue;
      const body = lines.map((each, at) => (at <= index || each === line ? "" : each));
      const unknown = headings
        .map((heading, at) => ({ heading: heading.replaceAll('"', "").trim(), index: at }))
        .filter(
          (each) => !Object.values(columns).includes(each.index) && !NO_CLASS.test(keyOf(each.heading)),
        );
      return { rows: rowsOf(body, delimiter), columns, width: headings.length, unknown };
    }
  }
  return undefined;
}

function looksOf(cells: string[]): string {
  const named = cells.findIndex((cell) => IMAGE_NAME.test(cell));
  return cells.map((cell, at) => (at === Math.max(0, named) ? "f" : isNumeric(cell) ? "n" : "t")).join("");
}

/** Whether every row's third and fourth numbers could be the far corner. */
function mayHoldCorners(rows: Row[], first: number): boolean {
  return rows.every(({ cells }) => {
    const [x, y, third, fourth] = cells.slice(first).map((cell) => Number(cell.replace(",", ".")));
    return !(third < x || fourth < y);
  });
}

function unheadedTable(lines: string[], { path, note }: Source): BoxTable {
  const all = rowsOf(lines, delimiterOf(lines));
  // A title, or Excel's "sep=", may stand above the first photo.
  const firstPhoto = all.findIndex(({ cells }) => cells.length > 4 || IMAGE_NAME.test(cells[0]));
  const rows = all.slice(Math.max(0, firstPhoto));
  const boxRows = rows.filter(({ cells }) => !cells.slice(1).every(isMissing));
  const looks = boxRows.length > 0 ? looksOf(boxRows[0].cells) : "fnnnn";
  const layout = LAYOUTS[looks];
  if (!layout) throw new UnreadFormat(`row ${boxRows[0].line} must name the columns; ${ADD_HEADING}`);
  const table = { rows, columns: layout, width: looks.length, unknown: [] };
  if (looks.length > 6) return table;
  const first = layout.x as number;
  const mayBeCorners = mayHoldCorners(boxRows, first);
  const sides = mayBeCorners && "xmax" in layout ? "corners" : "x, y, width and height";
  if (mayBeCorners && boxRows.length > 0)
    note(`${path}: it has no heading, so its numbers are read as ${sides}; to settle it, ${ADD_HEADING}`);
  if (sides === "corners") return table;
  const { xmax, ymax, ...others } = layout;
  return { ...table, columns: { ...others, width: first + 2, height: first + 3 } };
}

export function tableOf(lines: string[], source: Source): BoxTable {
  return headedTable(lines) ?? unheadedTable(lines, source);
}
