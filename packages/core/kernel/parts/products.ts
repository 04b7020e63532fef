// Blocks of a matrix product; src/authoring/dense/products.ts cuts a large one into these.
import { release } from "../arena";
import { lanesOf, Products, packPanel, reservePanel, sumTile, TILE_BYTES, tilesFor } from "../dense";

/** Rows are `stride` bytes apart, and so are those of `b`. */
function addProductsOf<T extends number>(
  a: usize,
  rowsOfA: usize,
  b: usize,
  rowsOfB: usize,
  stride: usize,
  cols: usize,
  sums: usize,
): void {
  const panel = reservePanel<T>(rowsOfB, cols);
  const tiles = tilesFor<T>(rowsOfB);
  const apart = tiles * lanesOf<T>() * sizeof<T>();
  packPanel<T>(panel, b, stride, rowsOfB, cols);
  for (let tile: usize = 0; tile < tiles; tile++) {
    for (let row: usize = 0; row < rowsOfA; row += 4) {
      const first = a + row * stride;
      const target = sums + row * apart + tile * TILE_BYTES;
      sumTile<T, Products>(
        first,
        first + stride,
        first + 2 * stride,
        first + 3 * stride,
        panel + tile * cols * TILE_BYTES,
        cols,
        target,
        apart,
      );
    }
  }
  release(panel);
}

/**
 * Adds the dot product of each row of `a` with each row of `b` to `sums`, whose rows are padded to 32 bytes. `a` and
 * `sums` need room up to a multiple of 4 rows.
 */
export function addProducts(
  a: usize,
  rowsOfA: usize,
  b: usize,
  rowsOfB: usize,
  stride: usize,
  cols: usize,
  sums: usize,
  isDouble: bool,
): void {
  if (isDouble) addProductsOf<f64>(a, rowsOfA, b, rowsOfB, stride, cols, sums);
  else addProductsOf<f32>(a, rowsOfA, b, rowsOfB, stride, cols, sums);
}
