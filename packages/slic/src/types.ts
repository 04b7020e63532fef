import type { AsyncOptions } from "@vl/core/authoring/workers";

/** The options of `slic`. */
export interface SlicOptions {
  /** The side of the tile in which each cluster starts, in pixels. */
  regionSize: number;
  /** The weight of position against colour: the square of the compactness in other libraries, so about 100 for Lab. */
  regularizer: number;
  /** Connected pieces with fewer pixels take a neighbour's label. Default ⌊`regionSize`² / 36⌋. */
  minRegionSize?: number;
  /** The most rounds of k-means. Default 100. */
  maxIterations?: number;
}

/** What `slic` gives. */
export interface SlicResult {
  /** Each pixel's cluster, numbered by tiles row by row. Some numbers may be missing, and a cluster may be in pieces. */
  labels: Uint32Array<ArrayBuffer>;
}

/** The options of `segmentImage`. */
export interface SegmentOptions {
  /** The number of segments wanted. The result has no more, and rarely fewer. Default 400. */
  count?: number;
  /** Higher gives squarer segments of more equal size, and lower follows edges more closely. Default 10. */
  compactness?: number;
}

/** The options of `segmentImageAsync`. */
export interface SegmentAsyncOptions extends SegmentOptions, AsyncOptions {}

/** An image divided into connected segments. */
export interface Segmentation {
  /** Each pixel's segment, from 0 to `count` − 1, in the order of their first pixels. */
  labels: Uint32Array<ArrayBuffer>;
  /** The number of segments. */
  count: number;
}

/** A label for each pixel, as `segmentImage`, `slic` and quick shift's `superpixels` give. */
export interface Labelled {
  /** Row by row. */
  labels: Uint32Array;
}

/** A position in an image. */
export interface Point {
  /** From the left. */
  x: number;
  /** From the top. */
  y: number;
}

/** The measurements of one segment. */
export interface Segment {
  /** Its number in `labels`. */
  label: number;
  /** Its number of pixels. */
  area: number;
  /** The mean position of its pixels. */
  center: Point;
  /** The smallest rectangle of pixels that holds it. */
  bounds: { x: number; y: number; width: number; height: number };
  /** The mean of each channel, in the image's own units. */
  color: number[];
  /** The labels of the segments that share a side of a pixel with it, in ascending order. */
  neighbours: number[];
}

/** The boundary of one segment. */
export interface Outline {
  /** Its number in `labels`. */
  label: number;
  /**
   * Closed polygons along the sides of pixels, where pixel (x, y) reaches from x to x + 1, as in SVG. The first is an
   * outer boundary. Outer boundaries run clockwise, and those of holes anticlockwise.
   */
  rings: Point[][];
  /** The same polygons as the `d` of an SVG path, which `Path2D` takes too. */
  path: string;
}
