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

/** One vector per row. */
export interface Matrix<T> {
  data: T;
  rows: number;
  cols: number;
}

/** A matrix, or an array of its rows. */
export type MatrixLike<T> = Matrix<T> | readonly ArrayLike<number>[];

/** What `onProgress` receives. `done` never falls. */
export interface Progress {
  done: number;
  total: number;
}
