// PBM, PGM and PPM. The last is a PGM three times as wide under another header.

import { decodePgm } from "@vl/core/pgm";
import { causeOf, invalidFile } from "../faults";
import { checkPixels, damaged } from "./formats";
import type { Raster } from "./picture";

const GAP = "(?:\\s|#[^\\n\\r]*[\\n\\r])+";
const HEADER = new RegExp(`^P([1-6])${GAP}(\\d+)${GAP}(\\d+)`);

function readBits(body: Buffer, isText: boolean, width: number, height: number): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  const bits = isText ? Buffer.from(body.toString("latin1").replace(/#.*|\s/g, "")) : body.subarray(1);
  if (width * height === 0 || bits.length < (isText ? width : rowBytes) * height)
    damaged("it ends too early");
  const data = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const bit = isText ? bits[at] - 48 : (bits[y * rowBytes + (x >> 3)] >> (~x & 7)) & 1;
      if (bit >>> 1) damaged(`pixel ${at} is neither 0 nor 1`);
      data[at] = bit ? 0 : 255;
    }
  }
  return data;
}

export function readNetpbm(bytes: Buffer): Raster {
  const [header, kind, ...sides] =
    HEADER.exec(bytes.toString("latin1", 0, 1e6)) ?? damaged("its header has no size");
  const [width, height] = sides.map(Number);
  checkPixels(width, height);
  const body = bytes.subarray(header.length);
  if ("14".includes(kind))
    return {
      data: readBits(body, kind === "1", width, height),
      width,
      height,
      bands: 1,
      colours: 1,
      maxValue: 255,
    };
  if ("25".includes(kind)) return { ...decodePgm(bytes), bands: 1, colours: 1 };
  try {
    const { data, maxValue } = decodePgm(
      Buffer.concat([Buffer.from(`P${Number(kind) - 1} ${3 * width} ${height}`), body]),
    );
    return { data, width, height, bands: 3, colours: 3, maxValue };
  } catch (error) {
    throw invalidFile(causeOf(error).replace("PGM", "PPM"));
  }
}
