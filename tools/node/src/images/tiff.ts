// TIFF files: which pages make the picture or the stack, and which decoder suits them.

import type { GeoTIFFImage } from "geotiff";
import type { Note } from "../faults";
import { invalidFile } from "../faults";
import { type CommonOptions, readCommon } from "./common";
import { checkBand } from "./develop";
import { checkPixels, damaged, RAW_FILE } from "./formats";
import { type Raster, sameKind } from "./picture";
import { checkCompression, isSparse, noDataOf, readSamples } from "./tiff-samples";

const WHITE_IS_ZERO = 0;
const RGB = 2;
const RAW_PHOTOMETRICS = [32803, 34892];
const DNG_VERSION = 50706;
const SUB_DIRECTORIES = 330;
const REDUCED_OR_MASK = 5;
const PREMULTIPLIED_ALPHA = 1;
const PLAIN_ALPHA = 2;
const ONLY_SHARP_UNPACKS = [2, 3, 4, 7, 50001];
const ONLY_GEOTIFF_UNPACKS = [34887, 50000];

/** The slices of a TIFF file. */
export interface Stack {
  depth: number;
  /** The band that is still to be picked from each slice, unless the pages have settled that. */
  band: number | undefined;
  slice(index: number): Promise<Raster>;
}

/** Turns a raster upright, by EXIF's orientation from 1 to 8. */
function upright(raster: Raster, orientation: number): Raster {
  if (!(orientation > 1 && orientation <= 8)) return raster;
  const { data, bands } = raster;
  const [width, height] = orientation > 4 ? [raster.height, raster.width] : [raster.width, raster.height];
  const turned = sameKind(data, data.length);
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const col = orientation > 4 ? y : x;
      const row = orientation > 4 ? x : y;
      const from =
        ((flipsY ? raster.height - 1 - row : row) * raster.width + (flipsX ? raster.width - 1 - col : col)) *
        bands;
      for (let band = 0; band < bands; band++) turned[to++] = data[from + band];
    }
  }
  return { ...raster, data: turned, width, height };
}

async function readPage(
  file: Buffer,
  page: GeoTIFFImage,
  options: CommonOptions,
  note: Note,
  shift = 0,
): Promise<Raster> {
  const tags = page.fileDirectory;
  const width = page.getWidth();
  const height = page.getHeight();
  const bands = page.getSamplesPerPixel();
  const bits = page.getBitsPerSample() || 1;
  const photometric = tags.getValue("PhotometricInterpretation") ?? 1;
  const compression = tags.getValue("Compression") ?? 1;
  if (RAW_PHOTOMETRICS.includes(photometric)) throw invalidFile(RAW_FILE);
  checkPixels(width, height);
  checkCompression(compression);
  const colours = photometric === RGB && bands >= 3 ? 3 : 1;
  const extras: number[] = [Object(await tags.loadValue("ExtraSamples"))].flatMap((value) =>
    value instanceof Number ? [Number(value)] : Array.from(value),
  );
  const extra = extras.findIndex((kind) => kind === PREMULTIPLIED_ALPHA || kind === PLAIN_ALPHA);
  const isUnsigned = page.getSampleFormat() === 1;
  const isPlain =
    isUnsigned &&
    (bits % 8 === 0 ? bits <= 16 : bits <= 4 && bits !== 3 && bands === 1) &&
    bands === colours + Number(extra >= 0) &&
    (page.planarConfiguration === 1 || bands === 1) &&
    !ONLY_GEOTIFF_UNPACKS.includes(compression) &&
    shift === 0 &&
    !(await isSparse(page));
  if (isPlain || photometric > RGB || (ONLY_SHARP_UNPACKS.includes(compression) && bands <= 3))
    return readCommon(file, options, note);

  const data = await readSamples(file, page, shift);
  const maxValue = page.getSampleFormat() === 3 ? 1 : 2 ** (isUnsigned ? bits : bits - 1) - 1;
  if (photometric === WHITE_IS_ZERO)
    for (let at = 0; at < data.length; at += bands) data[at] = (isUnsigned ? maxValue : 0) - data[at];
  // As sharp does with few bits, so that the usual levels suit.
  const isShallow = isUnsigned && bits < 8;
  if (isShallow) for (let at = 0; at < data.length; at++) data[at] = Math.round((255 * data[at]) / maxValue);
  const raster: Raster = {
    data,
    width,
    height,
    bands,
    colours,
    alpha: extra < 0 ? undefined : bands - extras.length + extra,
    isPremultiplied: extras[extra] === PREMULTIPLIED_ALPHA,
    maxValue: isShallow ? 255 : maxValue,
    noData: await noDataOf(page),
  };
  return options.isAsStored ? raster : upright(raster, Number(await tags.loadValue("Orientation")));
}

/** The sizes of the channel, depth and time axes that ImageJ or OME lay over the pages, fastest first. */
function axesOf(description: string, pages: number): [axis: string, size: number][] {
  const numberOf = (pattern: string): number => Number(new RegExp(pattern, "m").exec(description)?.[1] ?? 1);
  const order = description.startsWith("ImageJ=")
    ? "CZT"
    : /DimensionOrder="XY([CZT]{3})"/.exec(description)?.[1];
  const names: Record<string, string> = { C: "channels", Z: "slices", T: "frames" };
  const axes = [...(order ?? "")].map((axis): [string, number] => [
    axis,
    numberOf(`(?:^${names[axis]}=|\\bSize${axis}=")(\\d+)`),
  ]);
  return axes.reduce((product, [, size]) => product * size, 1) === pages && order ? axes : [["Z", pages]];
}

async function pagesOf(file: Buffer<ArrayBuffer>): Promise<[index: number, page: GeoTIFFImage][]> {
  const { fromArrayBuffer } = await import("geotiff");
  const tiff = await fromArrayBuffer(file.buffer);
  const pages: [number, GeoTIFFImage][] = [];
  const seen = new Set<number>();
  for (let index = 0, next = tiff.firstIFDOffset; next !== 0 && !seen.has(next); index++) {
    if (next >= file.length) throw invalidFile("it ends too early");
    seen.add(next);
    pages.push([index, await tiff.getImage(index)]);
    next = pages[index][1].fileDirectory.nextIFDByteOffset;
  }
  return pages;
}

export async function openTiff(
  file: Buffer<ArrayBuffer>,
  options: CommonOptions & { band?: number },
  note: Note,
): Promise<Stack> {
  const all = await pagesOf(file).catch(damaged);
  if (!all[0]?.[1].getWidth()) damaged("it has no pages");
  const isWhole = (page: GeoTIFFImage): boolean =>
    !(Number(page.fileDirectory.getValue("NewSubfileType" as "Compression") ?? 0) & REDUCED_OR_MASK);
  const tags = all[0][1].fileDirectory;
  if (tags.hasTag(DNG_VERSION) || (tags.hasTag(SUB_DIRECTORIES) && !isWhole(all[0][1])))
    throw invalidFile(RAW_FILE);
  const whole = all.filter(([, page]) => isWhole(page));
  const pages = whole.length > 0 ? whole : all;
  const description = String((await tags.loadValue("ImageDescription")) ?? "");
  // Past 4 GiB, and at times before, ImageJ writes one directory and the pages end to end.
  const count =
    (pages.length === 1 && Number(/^ImageJ=.*^images=(\d+)/ms.exec(description)?.[1])) || pages.length;
  const axes = axesOf(description, count);
  const sizeOf = (axis: string): number => axes.find(([name]) => name === axis)?.[1] ?? 1;
  const strideOf = (axis: string): number =>
    axes
      .slice(
        0,
        Math.max(
          0,
          axes.findIndex(([name]) => name === axis),
        ),
      )
      .reduce((product, [, size]) => product * size, 1);
  const along = sizeOf("Z") > 1 ? "Z" : "T";
  const hasChannels = sizeOf("C") > 1;
  if (hasChannels) checkBand(options.band ?? 1, sizeOf("C"));
  if (hasChannels && options.band === undefined)
    note(`of its ${sizeOf("C")} bands, band 1 is read; \`band\` picks another`);
  if (along === "Z" && sizeOf("T") > 1) note(`only the first of its ${sizeOf("T")} time points is read`);
  return {
    depth: sizeOf(along),
    band: hasChannels ? undefined : options.band,
    slice(index) {
      const wanted = index * strideOf(along) + (hasChannels ? ((options.band ?? 1) - 1) * strideOf("C") : 0);
      const [number, page] = pages[count > pages.length ? 0 : wanted];
      const shift =
        count > pages.length ? wanted * page.getWidth() * page.getHeight() * page.getBytesPerPixel() : 0;
      return readPage(file, page, { ...options, page: number }, note, shift);
    },
  };
}
