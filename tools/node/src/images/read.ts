import { resize } from "@vl/core/image";
import { readNdArray } from "../arrays/npy";
import { isZip, withNpzArray } from "../arrays/npz";
import { invalidFile, type Note } from "../faults";
import { type ByteReader, type Source, withBytes } from "../files/byte-reader";
import { statsOf } from "../files/paths";
import type { BandOptions } from "../types";
import { checkImageShape, rasterOfArray } from "./array";
import { readBmp } from "./bmp";
import { type CommonOptions, readCommon } from "./common";
import { develop } from "./develop";
import { checkSupported, formatOf } from "./formats";
import { readHeic } from "./heic";
import { readNetpbm } from "./netpbm";
import type { Picture, Raster, Size } from "./picture";
import { sharp } from "./sharp";
import { openTiff } from "./tiff";

export interface ReadOptions extends BandOptions, Pick<CommonOptions, "isAsStored"> {
  maxSide?: number;
  /** Lets a JPEG shrink while it is decoded, which is several times faster and a little less exact. */
  isHasty?: boolean;
}

type Decoded = [raster: Raster & { original?: Size }, bandToPick: number | undefined];

// For a format whose header is not read ahead: the most that a byte of it is likely to hold.
const PIXELS_PER_BYTE = 8;

function reducedSize({ width, height }: Size, maxSide = Infinity): Size | undefined {
  const scale = maxSide / Math.max(width, height);
  return scale < 1
    ? { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) }
    : undefined;
}

async function decode(path: string, reader: ByteReader, options: ReadOptions, note: Note): Promise<Decoded> {
  const { band, isAsStored } = options;
  const head = await reader.peek(512);
  if (head.length === 0) throw invalidFile("the file is empty");
  if (isZip(head) && (path === "" || /\.npz$/i.test(path)))
    return withNpzArray(path, reader, undefined, (inner) => decode(path, inner, options, note));
  checkSupported(path, head);
  const format = formatOf(head);
  if (format === "npy")
    return rasterOfArray(await readNdArray(reader, (shape) => checkImageShape(shape, band)), band);
  const bytes = await reader.rest();
  if (format === "netpbm") return [readNetpbm(bytes), band];
  if (format === "heic") return [await readHeic(bytes, note), band];
  if (format === "bmp") return [await readBmp(bytes), band];
  if (format === "tiff") {
    const stack = await openTiff(bytes, { band, isAsStored }, note);
    if (stack.depth > 1)
      note(`only the first of its ${stack.depth} pages is read; \`readVolume\` reads them all`);
    return [await stack.slice(0), stack.band];
  }
  const shrink = options.isHasty ? (full: Size) => reducedSize(full, options.maxSide) : undefined;
  return [await readCommon(bytes, { isAsStored, shrink }, note), band];
}

export function reduced(picture: Picture, maxSide: number | undefined): Picture {
  const size = reducedSize(picture, maxSide);
  const { width, height } = picture.original ?? picture;
  return size ? { ...picture, ...resize(picture, size), original: { width, height } } : picture;
}

export async function decodePicture(source: Source, options: ReadOptions, note: Note): Promise<Picture> {
  const path = typeof source === "string" ? source : "";
  const [raster, band] = await withBytes(source, (reader) => decode(path, reader, options, note));
  const picture = await develop(raster, { band, background: options.background }, note);
  return reduced({ ...picture, original: raster.original }, options.maxSide);
}

/** About how many pixels a file has, without decoding it. */
export async function pixelsOf(path: string): Promise<number> {
  const stats = statsOf(path);
  if (!stats?.isFile()) return 0;
  const {
    width,
    height,
    pages = 1,
  } = await sharp(path, { limitInputPixels: false })
    .metadata()
    .catch(() => ({
      width: Number(stats.size),
      height: /\.hei[cf]$/i.test(path) ? PIXELS_PER_BYTE : 1,
      pages: 1,
    }));
  return width * height * pages;
}
