// Volumes: a TIFF stack, a 3-D array, or a folder of slices.

import { toGray } from "@vl/core";
import { readNdArray } from "../arrays/npy";
import { isZip, withNpzArray } from "../arrays/npz";
import { newNumbers } from "../arrays/sink";
import type { NumbersType } from "../arrays/table";
import { about, invalidFile, type Note } from "../faults";
import { type ByteReader, withBytes } from "../files/byte-reader";
import { filesIn, isFolder, type Walk } from "../files/folders";
import type { BandOptions, DecodedVolume } from "../types";
import { narrowed } from "./array";
import { develop, usableSamples } from "./develop";
import { checkSupported, formatOf, IMAGE_NAME } from "./formats";
import { describePicture, type Picture, type PictureSamples, sameKind } from "./picture";
import { decodePicture } from "./read";
import { openTiff } from "./tiff";

async function stacked(
  depth: number,
  sliceAt: (index: number) => Promise<Picture>,
  nameOf: (index: number) => string,
): Promise<DecodedVolume> {
  const first = await sliceAt(0);
  const { width, height } = first;
  const data = newNumbers(
    sameKind(first.data, 0).constructor as NumbersType<PictureSamples>,
    width * height * depth,
  );
  for (let index = 0; index < depth; index++) {
    const slice = index > 0 ? await sliceAt(index) : first;
    if (describePicture(slice) !== describePicture(first))
      throw invalidFile(
        `${nameOf(index)} is ${describePicture(slice)}, and ${nameOf(0)} is ${describePicture(first)}; slices must be alike`,
      );
    data.set(slice.channels > 1 ? toGray(slice).data : slice.data, index * width * height);
  }
  return { data, dims: [width, height, depth] };
}

async function readStack(
  path: string,
  reader: ByteReader,
  options: BandOptions,
  note: Note,
): Promise<DecodedVolume> {
  const head = await reader.peek(512);
  if (isZip(head))
    return withNpzArray(path, reader, undefined, (inner) => readStack(path, inner, options, note));
  checkSupported(path, head);
  if (formatOf(head) === "npy") {
    const array = await readNdArray(reader, (shape) => {
      if (shape.length !== 3 || shape.includes(0))
        throw invalidFile(`its shape is (${shape.join(", ")}), and a volume is (slices, rows, columns)`);
    });
    const [depth, height, width] = array.shape;
    return { data: usableSamples(narrowed(array), undefined, note), dims: [width, height, depth] };
  }
  if (formatOf(head) !== "tiff")
    throw invalidFile("`readVolume` needs a TIFF stack, a 3-D .npy file, or a folder of slices");
  const { depth, band, slice } = await openTiff(await reader.rest(), options, note);
  if (depth === 1) note("it has only one slice");
  return stacked(
    depth,
    async (index) => develop(await slice(index), { ...options, band }, note),
    (index) => `page ${index + 1}`,
  );
}

export async function readSlices(
  path: string,
  options: BandOptions,
  note: Note,
  walk: Walk,
): Promise<DecodedVolume> {
  // What is true of one slice is true of most, and is said once.
  const said = new Set<string>();
  const noteOnce: Note = (message) => {
    if (!said.has(message)) note(message);
    said.add(message);
  };
  if (!(await isFolder(path))) return withBytes(path, (reader) => readStack(path, reader, options, noteOnce));
  const files = await filesIn(path, walk);
  const images = files.filter((file) => IMAGE_NAME.test(file));
  const slices = images.length > 0 ? images : files.filter((file) => /\.npy$/i.test(file));
  if (slices.length === 0) throw invalidFile("there are no slices in this directory");
  return stacked(
    slices.length,
    (index) => about(slices[index], () => decodePicture(slices[index], options, noteOnce)),
    (index) => slices[index],
  );
}
