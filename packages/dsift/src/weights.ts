// The weights that kernel/layout.ts describes.
import type { Axis, Grid } from "./grid";

export interface Weights {
  isShared: boolean;
  tapsX: number[];
  tapsY: number[];
  cellTaps: number[];
}

/** The offsets of a cell's pixels from its centre, in cells. */
function offsetsOf({ binSize }: Axis): number[] {
  return Array.from({ length: 2 * binSize - 1 }, (_, tap) => (tap + 1 - binSize) / binSize);
}

/** For each cell, the window at each of its pixels. */
function windowsOf(axis: Axis, { isFlat, windowSize }: Grid): number[][] {
  return Array.from({ length: axis.cells }, (_, cell) => {
    const gaussian = offsetsOf(axis).map((offset) =>
      Math.exp(-(((offset + cell - (axis.cells - 1) / 2) / windowSize) ** 2) / 2),
    );
    return isFlat ? gaussian.fill(gaussian.reduce((sum, value) => sum + value) / gaussian.length) : gaussian;
  });
}

/** Whether filtering whole rows once is less work than filtering for each cell. */
function isSharingCheaper({ x, y }: Grid): boolean {
  const rowsPerGridRow = Math.min(y.cells, y.step);
  const shared = rowsPerGridRow * x.step * 2 * (x.binSize + y.binSize) + x.cells * y.cells;
  return shared < y.cells * 2 * (x.step * y.binSize + x.cells * x.binSize);
}

export function weightsOf(grid: Grid): Weights {
  const triangleX = offsetsOf(grid.x).map((offset) => 1 - Math.abs(offset));
  const triangleY = offsetsOf(grid.y).map((offset) => 1 - Math.abs(offset));
  const windowsX = windowsOf(grid.x, grid);
  const windowsY = windowsOf(grid.y, grid);
  if (grid.isFlat && isSharingCheaper(grid)) {
    const cellTaps = windowsY.flatMap(([down]) => windowsX.map(([across]) => across * down));
    return { isShared: true, tapsX: triangleX, tapsY: triangleY, cellTaps };
  }
  const shaped = (windows: number[][], triangle: number[]): number[] =>
    windows.flatMap((window) => window.map((weight, tap) => weight * triangle[tap]));
  const across = shaped(windowsX, triangleX);
  return {
    isShared: false,
    tapsX: [],
    tapsY: shaped(windowsY, triangleY),
    cellTaps: windowsY.flatMap(() => across),
  };
}
