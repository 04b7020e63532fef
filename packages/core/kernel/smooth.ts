import { release, reserve, reserveArray } from "./arena";
import { BLOCK_BYTES, extendRow, listOffsets, listRows, weighRows } from "./convolve";

/**
 * Filters down the columns and then along the rows, repeating the edge pixels. Each filter has
 * 2 × radius + 1 taps. `targetStride` must leave room for whole blocks.
 */
export function filterBothWays<T>(
  source: usize,
  sourceStride: usize,
  target: usize,
  targetStride: usize,
  width: usize,
  height: usize,
  channels: usize,
  tapsX: usize,
  radiusX: usize,
  tapsY: usize,
  radiusY: usize,
): void {
  const pixelBytes = channels * sizeof<T>();
  const bytes = width * pixelBytes;
  const rows = reserveArray<usize>(radiusY * 2 + 1);
  const columns = reserveArray<usize>(radiusX * 2 + 1);
  reserve(<f64>radiusX * <f64>pixelBytes);
  const middle = reserve(<f64>bytes + <f64>radiusX * <f64>pixelBytes + <f64>BLOCK_BYTES);
  listOffsets(columns, radiusX * 2 + 1, middle - radiusX * pixelBytes, pixelBytes);
  for (let y: usize = 0; y < height; y++) {
    listRows(rows, radiusY * 2 + 1, source, sourceStride, <i32>height, <i32>(y - radiusY), 0);
    weighRows<T>(middle, bytes, rows, tapsY, radiusY * 2 + 1);
    extendRow<T>(middle, width, channels, radiusX);
    weighRows<T>(target + y * targetStride, bytes, columns, tapsX, radiusX * 2 + 1);
  }
  release(rows);
}
