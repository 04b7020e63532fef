// Between the pixels of a reduced picture and those of its file.
import type { Matrix } from "@vl/core";
import type { Region } from "@vl/mser";
import { fullSize, type Numbers, type Picture, sameKind, type Zoom, zoomOf } from "@vl/node/internal";

export function zoomed(coordinate: number, factor: number): number {
  return factor === 1 ? coordinate : (coordinate + 0.5) * factor - 0.5;
}

/** Rows of x and y, and of a scale after them if there is one. */
export function zoomFrames<T extends Matrix<Float64Array>>(frames: T, zoom: Zoom): T {
  if (zoom[0] === 1 && zoom[1] === 1) return frames;
  const data = frames.data.map((value, index) => {
    const col = index % frames.cols;
    return col < 2 ? zoomed(value, zoom[col]) : col === 2 ? value * Math.sqrt(zoom[0] * zoom[1]) : value;
  });
  return { ...frames, data };
}

/** Rows of x, y and a 2 × 2 matrix. */
export function zoomAffineFrames<T extends Matrix<Float64Array>>(frames: T, zoom: Zoom): T {
  const data = frames.data.map((value, index) => {
    const col = index % frames.cols;
    return col < 2 ? zoomed(value, zoom[col]) : value * zoom[col < 4 ? 0 : 1];
  });
  return { ...frames, data };
}

export function regionInOriginal(region: Region, picture: Picture): Region {
  const zoom = zoomOf(picture);
  const [x, y] = zoom;
  const [xx, xy, yy] = region.covariance;
  const seedX = region.seed % picture.width;
  const seedY = Math.floor(region.seed / picture.width);
  return {
    ...region,
    seed: Math.round(zoomed(seedY, y)) * fullSize(picture).width + Math.round(zoomed(seedX, x)),
    area: Math.round(region.area * x * y),
    mean: region.mean.map((value, axis) => zoomed(value, zoom[axis])),
    // Each reduced pixel has a spread of its own in the original.
    covariance: [xx * x * x + (x * x - 1) / 12, xy * x * y, yy * y * y + (y * y - 1) / 12],
    bounds: {
      min: region.bounds.min.map((value, axis) => Math.round(value * zoom[axis])),
      max: region.bounds.max.map((value, axis) => Math.round((value + 1) * zoom[axis]) - 1),
    },
  };
}

/** Values for each pixel of a picture, repeated to give each pixel of its file the nearest. */
export function inOriginalSize<T extends Numbers>(values: T, picture: Picture): T {
  if (!picture.original) return values;
  const { width, height } = picture.original;
  const channels = values.length / (picture.width * picture.height);
  const [zoomX, zoomY] = zoomOf(picture);
  const full = sameKind(values, width * height * channels);
  for (let y = 0, to = 0; y < height; y++) {
    const row = Math.floor((y + 0.5) / zoomY) * picture.width;
    for (let x = 0; x < width; x++) {
      const from = (row + Math.floor((x + 0.5) / zoomX)) * channels;
      for (let channel = 0; channel < channels; channel++) full[to++] = values[from + channel];
    }
  }
  return full;
}
