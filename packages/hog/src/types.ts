/** The definition of a cell's components: Felzenszwalb et al.'s, or Dalal and Triggs'. */
export type HogVariant = "uoctti" | "dalal-triggs";

/** The options of `hog`. */
export interface HogOptions {
  /** The side of a cell in pixels. Default 8. */
  cellSize?: number;
  /** `"uoctti"` (the default) has 3n + 4 components per cell, and `"dalal-triggs"` 4n. */
  variant?: HogVariant;
  /** n, the number of undirected orientations. Default 9. */
  orientations?: number;
  /** Shares each vote between the two nearest orientations. Default false. */
  bilinear?: boolean;
  /** Input and output are stored column by column. Width and height keep their meaning. Default false. */
  transposed?: boolean;
}

/** The options of `hogFromPolar`. */
export interface HogPolarOptions extends HogOptions {
  /** Whether angles span 2π rather than π. Default true. */
  directed?: boolean;
}

/** The number of cells across and down, and of components in each. */
export interface HogSize {
  /** Cells across. */
  width: number;
  /** Cells down. */
  height: number;
  /** Components per cell. */
  dimension: number;
}

/** A grid of cells, each with a normalised histogram of oriented gradients. */
export interface HogFeatures<Data extends Float32Array = Float32Array<ArrayBuffer>> extends HogSize {
  /** Planes, [component][y][x], or [component][x][y] if transposed. */
  data: Data;
  variant: HogVariant;
  orientations: number;
  transposed: boolean;
}
