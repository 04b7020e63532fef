// Local colour statistics (Perronnin et al. 2010): the mean and deviation of three channels in 4 × 4 cells.
import type { Descriptors } from "./descriptors";
import type { Reduced } from "./reduce";

const CELL_SIDES = [2, 3, 5];
const CELLS_ACROSS = 4;
const VALUES_PER_CELL = 6;
export const COLOR_VALUES: number = CELLS_ACROSS ** 2 * VALUES_PER_CELL;
// Deviations are much smaller than means, and would count for little.
const DEVIATION_GAIN = 2;

/** Lightness, red against green, and yellow against blue; each within about a byte's range. */
function opponentsOf({ data, width, height, channels }: Reduced["color"]): Float32Array {
  const next = channels < 3 ? 0 : 1;
  const opponents = new Float32Array(3 * width * height);
  for (let pixel = 0, at = 0; at < data.length; pixel += 3, at += channels) {
    const red = data[at];
    const green = data[at + next];
    const blue = data[at + 2 * next];
    opponents[pixel] = (red + 2 * green + blue) / 4;
    opponents[pixel + 1] = 128 + (red - green) * 0.75;
    opponents[pixel + 2] = 128 + ((red + green) / 2 - blue) * 0.75;
  }
  return opponents;
}

function cellStatistics(
  opponents: Float32Array,
  width: number,
  side: number,
  across: number,
  down: number,
): Uint8ClampedArray {
  const cells = new Uint8ClampedArray(across * down * VALUES_PER_CELL);
  for (let cell = 0; cell < across * down; cell++) {
    const corner = 3 * side * (Math.floor(cell / across) * width + (cell % across));
    for (let channel = 0; channel < 3; channel++) {
      let sum = 0;
      let squares = 0;
      for (let y = 0; y < side; y++) {
        for (let x = 0; x < side; x++) {
          const value = opponents[corner + 3 * (y * width + x) + channel];
          sum += value;
          squares += value * value;
        }
      }
      const mean = sum / (side * side);
      cells[cell * VALUES_PER_CELL + channel] = mean;
      cells[cell * VALUES_PER_CELL + 3 + channel] =
        DEVIATION_GAIN * Math.sqrt(Math.max(0, squares / (side * side) - mean * mean));
    }
  }
  return cells;
}

function describeScale(
  opponents: Float32Array,
  { width, height }: Reduced["color"],
  side: number,
): Descriptors {
  const across = Math.floor(width / side);
  const down = Math.floor(height / side);
  // In pairs of bytes, which halves the copying.
  const cells = new Uint16Array(cellStatistics(opponents, width, side, across, down).buffer);
  const pairsPerCell = VALUES_PER_CELL / 2;
  const rows = (across - CELLS_ACROSS + 1) * (down - CELLS_ACROSS + 1);
  const pairs = new Uint16Array((rows * COLOR_VALUES) / 2);
  const places = new Float32Array(2 * rows);
  for (let top = 0, row = 0, to = 0; top + CELLS_ACROSS <= down; top++) {
    for (let left = 0; left + CELLS_ACROSS <= across; left++, row++) {
      places[2 * row] = (left + CELLS_ACROSS / 2) / across - 0.5;
      places[2 * row + 1] = (top + CELLS_ACROSS / 2) / down - 0.5;
      for (let y = top; y < top + CELLS_ACROSS; y++) {
        const from = (y * across + left) * pairsPerCell;
        for (let at = from; at < from + CELLS_ACROSS * pairsPerCell; at++) pairs[to++] = cells[at];
      }
    }
  }
  return { values: { data: new Uint8Array(pairs.buffer), rows, cols: COLOR_VALUES }, places };
}

export function colorDescriptors(color: Reduced["color"]): Descriptors[] {
  const opponents = opponentsOf(color);
  return CELL_SIDES.map((side) => describeScale(opponents, color, side));
}
