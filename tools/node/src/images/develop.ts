// From a decoder's bands to a picture that the libraries take.

import { toGray } from "@vl/core";
import type { Note } from "../faults";
import { invalidOption } from "../faults";
import type { BandOptions, Numbers } from "../types";
import { brief, counted } from "../wording";
import { type Picture, type PictureSamples, type Raster, rangeOf, sameKind } from "./picture";
import { sharp } from "./sharp";

// Of the range from black to white: a colour this near the background does not show on it.
const FAINT = 0.1;

async function backgroundOf(colour = "white"): Promise<number[]> {
  try {
    const pixel = await sharp({ create: { width: 1, height: 1, channels: 3, background: colour } })
      .raw()
      .toBuffer();
    return Array.from(pixel, (value) => value / 255);
  } catch {
    throw invalidOption(
      `\`background\` must be a colour, such as black or #808080; got ${JSON.stringify(colour)}`,
    );
  }
}

/** The colours on a plain background, as a viewer shows them. */
async function flatten(
  raster: Raster,
  alpha: number,
  colour: string | undefined,
  note: Note,
): Promise<Raster> {
  const { data, bands, maxValue } = raster;
  const ground = (await backgroundOf(colour)).map((share) => share * maxValue);
  const flat = sameKind(data, raster.width * raster.height * 3);
  const rounding = data instanceof Float32Array || data instanceof Float64Array ? 0 : 0.5;
  const step = raster.colours === 3 ? 1 : 0;
  let visible = 0;
  let faint = 0;
  for (let from = 0, to = 0; to < flat.length; from += bands) {
    const opacity = Math.min(1, data[from + alpha] / maxValue);
    const weight = raster.isPremultiplied ? 1 : opacity;
    let contrast = 0;
    for (let channel = 0; channel < 3; channel++) {
      const value = ground[channel] * (1 - opacity) + data[from + channel * step] * weight;
      flat[to++] = rounding ? Math.min(maxValue, value + rounding) : value;
      contrast = Math.max(contrast, Math.abs(value - ground[channel]));
    }
    if (opacity < 0.5) continue;
    visible++;
    if (contrast < FAINT * maxValue) faint++;
  }
  if (colour === undefined && visible < 0.95 * raster.width * raster.height && faint > visible / 4)
    note(
      'much of it is white on a transparent ground, which is read as white too; pass `background: "black"`',
    );
  return { ...raster, data: flat, bands: 3, colours: 3, alpha: undefined };
}

function pickBands(raster: Raster, first: number, count: 1 | 3): Raster {
  const { data, bands } = raster;
  if (count === bands) return raster;
  const picked = sameKind(data, (data.length / bands) * count);
  for (let from = first, to = 0; to < picked.length; from += bands)
    for (let band = 0; band < count; band++) picked[to++] = data[from + band];
  return { ...raster, data: picked, bands: count, colours: count, alpha: undefined };
}

/** Samples in a type that the libraries take, with each missing one at the least of the others. */
export function usableSamples(data: Numbers, noData: number | undefined, note: Note): PictureSamples {
  if (data instanceof Uint8Array || data instanceof Uint16Array) return data;
  const isFloat = data instanceof Float32Array || data instanceof Float64Array;
  const floats = isFloat ? data : new (data.BYTES_PER_ELEMENT < 4 ? Float32Array : Float64Array)(data);
  const marker = floats instanceof Float32Array ? Math.fround(noData ?? Number.NaN) : noData;
  let missing = 0;
  for (let index = 0; index < floats.length; index++) {
    if (Number.isFinite(floats[index]) && floats[index] !== marker) continue;
    floats[index] = Number.NaN;
    missing++;
  }
  if (missing === 0) return floats;
  const [low] = rangeOf(floats);
  for (let index = 0; index < floats.length; index++) if (Number.isNaN(floats[index])) floats[index] = low;
  note(
    `${counted(missing, "sample is", "samples are")} missing or infinite, and read as the least value, ${brief(low)}`,
  );
  return floats;
}

function isColourless(data: Numbers): boolean {
  for (let at = 0; at < data.length; at += 3)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  return true;
}

export function checkBand(band: number, bands: number): void {
  if (band > bands) throw invalidOption(`\`band\` is ${band}, and it has ${counted(bands, "band")}`);
}

export async function develop(
  raster: Raster,
  { band, background }: BandOptions,
  note: Note,
): Promise<Picture> {
  const { width, height, bands, colours, alpha } = raster;
  let chosen: Raster;
  if (band !== undefined) {
    checkBand(band, bands);
    chosen = pickBands(raster, band - 1, 1);
  } else {
    if (bands > colours + Number(alpha !== undefined))
      note(
        `of its ${bands} bands, ${colours === 1 ? "band 1 is read" : "bands 1 to 3 are read as RGB"}; \`band\` picks another`,
      );
    chosen =
      alpha === undefined ? pickBands(raster, 0, colours) : await flatten(raster, alpha, background, note);
  }
  const data = usableSamples(chosen.data, raster.noData, note);
  const picture = {
    data,
    width,
    height,
    channels: chosen.bands,
    maxValue: data.BYTES_PER_ELEMENT > 2 ? 1 : raster.maxValue,
  };
  return picture.channels === 3 && isColourless(data) ? { ...picture, ...toGray(picture) } : picture;
}
