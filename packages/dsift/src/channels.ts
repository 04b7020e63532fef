// The planes that PHOW describes, with white at 1.
import type { Image } from "@vl/core";
import type { PhowColor } from "./types";

type Conversion = (red: number, green: number, blue: number) => number;

function hue(red: number, green: number, blue: number): number {
  const most = Math.max(red, green, blue);
  const range = most - Math.min(red, green, blue);
  if (range === 0) return 0;
  const sixths =
    most === red
      ? (green - blue) / range
      : most === green
        ? 2 + (blue - red) / range
        : 4 + (red - green) / range;
  return ((sixths + 6) % 6) / 6;
}

function saturation(red: number, green: number, blue: number): number {
  const most = Math.max(red, green, blue);
  return most > 0 ? (most - Math.min(red, green, blue)) / most : 0;
}

function luma(red: number, green: number, blue: number): number {
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

const CONVERSIONS: Record<PhowColor, Conversion[]> = {
  gray: [(red, green, blue) => 0.2989 * red + 0.587 * green + 0.114 * blue],
  rgb: [(red) => red, (_, green) => green, (_, __, blue) => blue],
  hsv: [hue, saturation, Math.max],
  // A little luma keeps the last two from being noise in a grey picture.
  opponent: [
    luma,
    (red, green, blue) => (red - green) / Math.SQRT2 + 0.01 * luma(red, green, blue),
    (red, green, blue) => (red + green - 2 * blue) / Math.sqrt(6) + 0.01 * luma(red, green, blue),
  ],
};

export function planesOf(
  { data, width, height, channels }: Required<Image>,
  color: PhowColor,
): Float32Array[] {
  const white = data.BYTES_PER_ELEMENT > 2 ? 1 : 256 ** data.BYTES_PER_ELEMENT - 1;
  const next = channels < 3 ? 0 : 1;
  const conversions = color === "gray" && channels < 3 ? CONVERSIONS.rgb.slice(0, 1) : CONVERSIONS[color];
  return conversions.map((convert) => {
    const plane = new Float32Array(width * height);
    for (let pixel = 0, at = 0; pixel < plane.length; pixel++, at += channels)
      plane[pixel] = convert(data[at] / white, data[at + next] / white, data[at + 2 * next] / white);
    return plane;
  });
}
