/** The typed arrays that can hold the samples of an image. */
export type Samples = Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array | Float64Array;

/** Pixels row by row, with their channels interleaved. Canvas `ImageData` fits as it is. */
export interface Image<T = Samples> {
  data: T;
  width: number;
  height: number;
  /** 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA. Inferred from the length when left out. */
  channels?: number;
}

/** Samples on a grid of any number of axes, the first axis fastest. */
export interface Volume {
  data: Uint8Array | Uint16Array;
  dims: readonly number[];
}

/** A vector at each pixel, such as a gradient or a flow, by its length and its angle from +x towards +y. */
export interface PolarField {
  modulus: Float32Array;
  angle: Float32Array;
  width: number;
  height: number;
}

/** One vector per row. */
export interface Matrix<T> {
  data: T;
  rows: number;
  cols: number;
}

/** A matrix, an array of its rows, or an array of matrices to stack, such as the descriptors of many images. */
export type MatrixLike<T> = Matrix<T> | readonly ArrayLike<number>[] | readonly Matrix<T>[];

/** What `onProgress` receives. `done` never falls. */
export interface Progress {
  done: number;
  total: number;
}
