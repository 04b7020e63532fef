// Real descriptors for the clustering and search benchmarks, computed by VLFeat from the photos.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Matrix } from "@vl/core";
import type { Picture } from "@vl/fixtures";
import { asFloats, grayPhoto, PHOTO_NAMES } from "@vl/fixtures";
import { descriptorBytes, nativeDsift, nativeSift } from "@vl/oracle";

const CACHE: URL = new URL("../node_modules/.cache/", import.meta.url);

/** Runs `describe` over the photos, round after round, until there are enough. */
async function collect(
  name: string,
  rows: number,
  describe: (picture: Picture, round: number) => Float32Array,
): Promise<Matrix<Uint8Array>> {
  const file = new URL(`${name}-${rows}.bin`, CACHE);
  if (existsSync(file)) return { data: readFileSync(file), rows, cols: 128 };
  const data = new Uint8Array(rows * 128);
  for (let turn = 0, filled = 0; filled < data.length; turn++) {
    const picture = await grayPhoto(PHOTO_NAMES[turn % PHOTO_NAMES.length]);
    const bytes = descriptorBytes(describe(picture, Math.floor(turn / PHOTO_NAMES.length))).subarray(
      0,
      data.length - filled,
    );
    data.set(bytes, filled);
    filled += bytes.length;
  }
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(file, data);
  return { data, rows, cols: 128 };
}

/** 101,000 SIFT descriptors. Each round has other levels and another cell size, so that none repeats. */
export function siftDescriptors(): Promise<Matrix<Uint8Array>> {
  return collect(
    "sift",
    101_000,
    (picture, round) =>
      nativeSift(asFloats(picture), { firstOctave: -1, levels: 3 + round, magnification: 3 + round })
        .descriptors,
  );
}

export function millionDenseDescriptors(): Promise<Matrix<Uint8Array>> {
  return collect(
    "dense",
    1_000_000,
    (picture, round) =>
      nativeDsift(asFloats(picture), { step: 3, binSize: 4 + 2 * round, window: "flat" }).descriptors,
  );
}

export function rowRange(
  { data, cols }: Matrix<Uint8Array>,
  first: number,
  rows: number,
): Matrix<Uint8Array> {
  return { data: data.subarray(first * cols, (first + rows) * cols), rows, cols };
}
