// Segments as a table and as a vector drawing.
import { type Picture, toBytes } from "@vl/node/internal";
import { describeSegments, type Labelled, type Segment, segmentOutlines } from "@vl/slic";

function colourNames(channels: number): string[] {
  return channels < 3 ? ["gray"] : ["red", "green", "blue"];
}

export function* segmentsAsCsv(segments: Segment[], channels: number): Generator<string> {
  const short = (value: number): number => Number(value.toPrecision(6));
  const heading = [
    "label",
    "area",
    "x",
    "y",
    "left",
    "top",
    "width",
    "height",
    ...colourNames(channels),
    "neighbours",
  ];
  yield `${heading}\n`;
  for (const { label, area, center, bounds, color, neighbours } of segments) {
    const place = [short(center.x), short(center.y), bounds.x, bounds.y, bounds.width, bounds.height];
    yield `${[label, area, ...place, ...color.map(short), neighbours.join(" ")]}\n`;
  }
}

function cssColour(color: number[]): string {
  const rgb = color.length < 3 ? Array(3).fill(color[0]) : color;
  return `#${Buffer.from(rgb.map(Math.round)).toString("hex")}`;
}

/** A path for each segment, filled with its mean colour. */
export function* segmentsAsSvg(picture: Picture, segments: Labelled): Generator<string> {
  const { width, height } = picture;
  const described = describeSegments(toBytes(picture), segments);
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" shape-rendering="crispEdges">\n`;
  for (const [index, { label, path }] of segmentOutlines(picture, segments).entries())
    yield `<path id="segment-${label}" fill="${cssColour(described[index].color)}" d="${path}"/>\n`;
  yield "</svg>\n";
}
