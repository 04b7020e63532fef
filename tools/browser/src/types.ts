import type { Image } from "@vl/core";

/** A file, a URL, or anything that a canvas can draw: a video, a canvas, an img or an ImageBitmap. */
export type ImageSource = Blob | string | URL | CanvasImageSource | ImageData;

/** A width and a height, in pixels. */
export interface Size {
  width: number;
  height: number;
}

/** The options of `readImage`. */
export interface ReadImageOptions {
  /** Reduces the image so that neither side is longer than this. */
  maxSide?: number;
  /** Aborting rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Upright, opaque RGBA pixels. */
export interface DecodedImage extends Required<Image<Uint8ClampedArray<ArrayBuffer>>> {
  /** The source's own size, upright. It differs from the image's if `maxSide` reduced it. */
  original: Size;
}

/** The 2D context of a canvas, on the screen or off it. */
export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** The line style that all drawing functions take. */
export interface Style {
  /** Any CSS colour. Default yellow. */
  color?: string;
  /** In the context's units. Default: about two pixels of the screen. */
  lineWidth?: number;
}

/** A rectangle in pixels, by its top left corner, with an optional caption. */
export interface Box extends Size {
  x: number;
  y: number;
  /** Written above the box, after its label. */
  score?: number;
  label?: string;
}

/** The style of `drawBoxes`. */
export interface BoxStyle extends Style {
  /** Whether to write each box's label and score. Default true. */
  captions?: boolean;
}

/** Where an image's top left corner lies on the canvas, and how much it is enlarged. */
export interface Placement {
  x?: number;
  y?: number;
  scale?: number;
}

/** The style of `drawMatches`. */
export interface MatchStyle extends Style {
  /** Where the two images are drawn. Default: both at the origin. */
  moving?: Placement;
  fixed?: Placement;
  /** The most matches to draw, evenly chosen. Default 40. */
  limit?: number;
}

/** A label image, as `segmentImage` and `superpixels` give it. */
export interface Segments {
  /** For each pixel, its segment. */
  labels: ArrayLike<number>;
  /** Of the image. Default: that of `mean`, or else of the canvas. */
  width?: number;
  /** Each pixel in its segment's mean colour, as `meanImage` or `superpixels` gives it. */
  mean?: Image;
}

/** The style of `drawSegments`. */
export interface SegmentStyle extends Style {
  /** Whether to fill each segment with its mean colour first. Default false. */
  fill?: boolean;
}
