// HEIC, whose decoder loads only when a file needs it.
import { createRequire } from "node:module";
import type { Note } from "../faults";
import { checkPixels, damaged, unsupported } from "./formats";
import type { Raster, Size } from "./picture";

interface Pixels extends Size {
  data: Uint8Array;
}

interface HeifImage {
  is_primary(): boolean;
  get_width(): number;
  get_height(): number;
  display(target: Pixels, done: (filled: Pixels | null) => void): void;
  free(): void;
}

interface HeifDecoder {
  decode(file: Uint8Array): HeifImage[];
  decoder: { delete(): void } | null;
}

const MAJOR_BRAND_AT = 8;

/** The decoder prints its complaints to stdout, which the program may be using. `work` gets the latest one. */
async function withComplaints<T>(work: (fail: (fallback: string) => never) => Promise<T>): Promise<T> {
  const { log } = console;
  let complaint = "";
  console.log = (...words: unknown[]) => {
    complaint = words.map((word) => Object(word).message ?? word).join(" ");
  };
  const fail = (fallback: string): never =>
    /unsupported|no decod/i.test(complaint)
      ? unsupported(`this kind of HEIF (${complaint})`)
      : damaged(complaint || fallback);
  try {
    return await work(fail);
  } finally {
    console.log = log;
  }
}

function pixelsOf(image: HeifImage): Promise<Pixels | null> {
  const width = image.get_width();
  const height = image.get_height();
  checkPixels(width, height);
  return new Promise((resolve) =>
    image.display({ data: new Uint8Array(4 * width * height), width, height }, resolve),
  );
}

/** Reads the primary image. It changes `bytes`. */
export async function readHeic(bytes: Buffer, note: Note): Promise<Raster> {
  const libheif = createRequire(import.meta.url)("libheif-js/wasm-bundle");
  await libheif.ready;
  // The scalable and multiview brands have a plain base layer, but the decoder does not know their names.
  if (/^hei[ms]$/.test(bytes.toString("latin1", MAJOR_BRAND_AT, MAJOR_BRAND_AT + 4)))
    bytes.write("heic", MAJOR_BRAND_AT);
  return withComplaints(async (fail) => {
    const decoder: HeifDecoder = new libheif.HeifDecoder();
    const images = decoder.decode(bytes);
    try {
      const primary = images.find((image) => image.is_primary()) ?? images[0] ?? fail("it holds no image");
      if (images.length > 1) note(`only the primary one of its ${images.length} images is read`);
      const pixels = (await pixelsOf(primary)) ?? fail("its image cannot be decoded");
      return { ...pixels, bands: 4, colours: 3, alpha: 3, maxValue: 255 };
    } finally {
      for (const image of images) image.free();
      decoder.decoder?.delete();
    }
  });
}
