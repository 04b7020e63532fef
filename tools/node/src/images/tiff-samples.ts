// Unpacks a TIFF page. geotiff finds and decompresses the blocks; its own unpacking is wrong for big-endian
// files with a predictor, and for packed samples that are big-endian, signed or in several bands.

import type { GeoTIFFImage } from "geotiff";
import { halfToFloat } from "../arrays/half";
import { swapBytes } from "../arrays/npy";
import { newNumbers } from "../arrays/sink";
import type { NumbersType } from "../arrays/table";
import { invalidFile } from "../faults";
import type { Numbers } from "../types";
import { damaged, unsupported } from "./formats";

const UNSIGNED = 1;
const SIGNED = 2;
const FLOAT = 3;
const HORIZONTAL = 2;
const FLOATING_POINT = 3;
const COMPRESSIONS = [1, 5, 7, 8, 32773, 32946, 34887, 50000];
const OTHER_COMPRESSIONS: Record<number, string> = {
  6: "old-style JPEG",
  33003: "JPEG 2000",
  33005: "JPEG 2000",
  34712: "JPEG 2000",
  34925: "LZMA",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

interface Packing {
  bits: number;
  format: number;
  predictor: number;
  isLittleEndian: boolean;
  /** Samples in a pixel and in a row, as a block has them. */
  step: number;
  rowSamples: number;
}

export function checkCompression(compression: number): void {
  if (OTHER_COMPRESSIONS[compression])
    unsupported(`TIFF with ${OTHER_COMPRESSIONS[compression]} compression`, "save it with LZW, ZIP or ZSTD");
}

function typeOf({ bits, format }: Packing): NumbersType<Numbers> {
  if (format === FLOAT && [16, 32, 64].includes(bits)) return bits === 64 ? Float64Array : Float32Array;
  if (format > SIGNED || (bits > 32 && bits !== 64))
    unsupported(
      `TIFF with ${bits}-bit samples of format ${format}`,
      "save it with integers or 32-bit floats",
    );
  if (bits === 64) return Float64Array;
  const types =
    format === UNSIGNED ? [Uint8Array, Uint16Array, Uint32Array] : [Int8Array, Int16Array, Int32Array];
  return types[bits <= 8 ? 0 : bits <= 16 ? 1 : 2];
}

/** A row's bytes as little-endian samples, with the predictor undone. */
function restoreRow(
  row: Uint8Array<ArrayBuffer>,
  { bits, predictor, isLittleEndian, step, rowSamples }: Packing,
): void {
  const size = bits / 8;
  if (predictor === FLOATING_POINT) {
    for (let at = step; at < row.length; at++) row[at] += row[at - step];
    const planes = row.slice();
    for (let at = 0; at < row.length; at++)
      row[at] = planes[(size - 1 - (at % size)) * rowSamples + Math.floor(at / size)];
    return;
  }
  if (size === 8) {
    if (!isLittleEndian) swapBytes(new Float64Array(row.buffer));
    const words = new BigUint64Array(row.buffer);
    for (let at = step; predictor === HORIZONTAL && at < words.length; at++) words[at] += words[at - step];
    return;
  }
  const words = new (size === 1 ? Uint8Array : size === 2 ? Uint16Array : Uint32Array)(row.buffer);
  if (!isLittleEndian) swapBytes(words);
  for (let at = step; predictor === HORIZONTAL && at < words.length; at++) words[at] += words[at - step];
}

function unpackBits(row: Uint8Array, { bits, format, rowSamples, isLittleEndian }: Packing): Float64Array {
  const samples = new Float64Array(rowSamples);
  for (let index = 0, at = 0, held = 0, heldBits = 0; index < rowSamples; index++) {
    // Whole bytes follow the file's order, and other sizes always start with the highest bit.
    if (bits === 24 && isLittleEndian) row.subarray(at, at + 3).reverse();
    for (; heldBits < bits; heldBits += 8) held = held * 256 + row[at++];
    heldBits -= bits;
    const value = Math.floor(held / (1 << heldBits));
    held -= value * (1 << heldBits);
    samples[index] = format === SIGNED && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  }
  return samples;
}

function samplesOfRow(row: Uint8Array<ArrayBuffer>, packing: Packing): ArrayLike<number> {
  const { bits, format } = packing;
  if (![8, 16, 32, 64].includes(bits)) return unpackBits(row, packing);
  restoreRow(row, packing);
  if (format === FLOAT && bits === 16) return Float32Array.from(new Uint16Array(row.buffer), halfToFloat);
  if (format !== FLOAT && bits === 64)
    return Array.from<bigint, number>(
      new (format === SIGNED ? BigInt64Array : BigUint64Array)(row.buffer),
      Number,
    );
  return new (typeOf(packing))(row.buffer);
}

/** GDAL's value for no measurement, which may be NaN. */
export async function noDataOf(page: GeoTIFFImage): Promise<number | undefined> {
  const text = await page.fileDirectory.loadValue("GDAL_NODATA");
  return text === undefined ? undefined : Number.parseFloat(text);
}

export async function isSparse(page: GeoTIFFImage): Promise<boolean> {
  const counts = await page.fileDirectory.loadValue(page.isTiled ? "TileByteCounts" : "StripByteCounts");
  return Array.from(Object(counts), Number).includes(0);
}

/** A page's samples, with its bands interleaved. `shift` moves its blocks, for ImageJ's pages without a directory. */
export async function readSamples(file: Buffer, page: GeoTIFFImage, shift = 0): Promise<Numbers> {
  const { getDecoder } = await import("geotiff");
  const tags = page.fileDirectory;
  const width = page.getWidth();
  const height = page.getHeight();
  const bands = page.getSamplesPerPixel();
  const blockWidth = page.getTileWidth();
  const blockHeight = page.getTileHeight();
  const compression = tags.getValue("Compression") ?? 1;
  const step = page.planarConfiguration === 2 ? 1 : bands;
  const packing: Packing = {
    bits: page.getBitsPerSample() || 1,
    format: page.getSampleFormat(),
    predictor: (await tags.loadValue("Predictor")) ?? 1,
    isLittleEndian: page.littleEndian,
    step,
    rowSamples: blockWidth * step,
  };
  if (!COMPRESSIONS.includes(compression))
    unsupported(`TIFF with these samples and compression ${compression}`, "save it with LZW, ZIP or ZSTD");
  if (tags.getValue("BitsPerSample")?.some((bits) => bits !== packing.bits))
    unsupported("TIFF whose bands differ in depth");
  if (!(blockWidth > 0 && blockHeight > 0)) damaged("its blocks have no size");
  const data = newNumbers(typeOf(packing), width * height * bands);
  // A sparse file leaves out the blocks that hold nothing but its no-data value, or else zeros.
  const noData = await noDataOf(page);
  if (noData !== undefined && (await isSparse(page))) data.fill(noData);
  const parameters = {
    tileWidth: blockWidth,
    tileHeight: blockHeight,
    planarConfiguration: page.planarConfiguration,
    bitsPerSample: packing.bits,
    predictor: 1,
  };
  const extras = {
    JPEGTables: await tags.loadValue("JPEGTables"),
    LercParameters: await tags.loadValue("LercParameters"),
  };
  const decoder = await getDecoder(compression, { ...parameters, ...extras });
  const rowBytes = Math.ceil((packing.rowSamples * packing.bits) / 8);
  const kind = page.isTiled ? "Tile" : "Strip";

  const readBlock = async (index: number, band: number, left: number, top: number): Promise<void> => {
    const start = Number(await tags.loadValueIndexed(`${kind}Offsets`, index)) + shift;
    const length = Number(await tags.loadValueIndexed(`${kind}ByteCounts`, index));
    if (length === 0) return;
    if (!(start + length <= file.length)) throw invalidFile("it ends too early");
    const block = new Uint8Array(
      await decoder.decode(new Uint8Array(file.subarray(start, start + length)).buffer),
    );
    const count = Math.min(blockWidth, width - left) * step;
    for (let y = top, at = 0; y < Math.min(height, top + blockHeight); y++, at += rowBytes) {
      if (at + rowBytes > block.length) throw invalidFile("a block is too short");
      const samples = samplesOfRow(block.slice(at, at + rowBytes), packing);
      for (let from = 0, to = (y * width + left) * bands + band; from < count; from++, to += bands / step)
        data[to] = samples[from];
    }
  };
  for (let band = 0, index = 0; band < bands; band += step) {
    for (let top = 0; top < height; top += blockHeight)
      for (let left = 0; left < width; left += blockWidth)
        await readBlock(index++, band, left, top).catch(damaged);
  }
  return data;
}
