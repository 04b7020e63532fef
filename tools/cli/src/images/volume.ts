// Volumes: a TIFF stack, a 3-D array, or a folder of slices.
import { toGray } from "@vl/core";
import { readNdArray } from "../arrays/npy";
import { isZip, withNpzArray } from "../arrays/npz";
import { newNumbers } from "../arrays/sink";
import type { NumbersType } from "../arrays/table";
import { about, type Note } from "../failure";
import { type ByteReader, withBytes } from "../io/byte-reader";
import { filesIn, isFolder } from "../io/inputs";
import { narrowed } from "./array";
import { develop, usableSamples } from "./develop";
import type { ImageFlags } from "./flags";
import { checkSupported, formatOf, IMAGE_NAME } from "./formats";
import { describePicture, type Picture, type PictureSamples, sameKind } from "./picture";
import { readPicture } from "./read";
import { openTiff } from "./tiff";

export interface StackedVolume {
  data: PictureSamples;
  dims: [width: number, height: number, depth: number];
}

async function stacked(
  depth: number,
  sliceAt: (index: number) => Promise<Picture>,
  nameOf: (index: number) => string,
): Promise<StackedVolume> {
  const first = await sliceAt(0);
  const { width, height } = first;
  const data = newNumbers(
    sameKind(first.data, 0).constructor as NumbersType<PictureSamples>,
    width * height * depth,
  );
  for (let index = 0; index < depth; index++) {
    const slice = index > 0 ? await sliceAt(index) : first;
    if (describePicture(slice) !== describePicture(first))
      throw new Error(
        `${nameOf(index)} is ${describePicture(slice)}, and ${nameOf(0)} is ${describePicture(first)}; slices must be alike`,
      );
    data.set(slice.channels > 1 ? toGray(slice).data : slice.data, index * width * height);
  }
  return { data, dims: [width, height, depth] };
}

async function readStack(
  path: string,
  reader: ByteReader,
  flags: ImageFlags,
  note: Note,
): Promise<StackedVolume> {
  const head = await reader.peek(512);
  if (isZip(head))
    return withNpzArray(path, reader, undefined, (inner) => readStack(path, inner, flags, note));
  checkSupported(path, head);
  if (formatOf(head) === "npy") {
    const array = await readNdArray(reader, (shape) => {
      if (shape.length !== 3 || shape.includes(0))
        throw new Error(`its shape is (${shape.join(", ")}), and a volume is (slices, rows, columns)`);
    });
    const [depth, height, width] = array.shape;
    return { data: usableSamples(narrowed(array), undefined, note), dims: [width, height, depth] };
  }
  if (formatOf(head) !== "tiff")
    throw new Error("--volume needs a TIFF stack, a 3-D .npy file, or a folder of slices");
  const { depth, band, slice } = await openTiff(await reader.rest(), flags, note);
  if (depth === 1) note("it has only one slice");
  return stacked(
    depth,
    async (index) => develop(await slice(index), { ...flags, band }, note),
    (index) => `page ${index + 1}`,
  );
}

export async function readVolume(path: string, flags: ImageFlags, note: Note): Promise<StackedVolume> {
  // What is true of one slice is true of most, and is said once.
  const said = new Set<string>();
  const noteOnce: Note = (message) => {
    if (!said.has(message)) note(message);
    said.add(message);
  };
  if (!(await isFolder(path))) return withBytes(path, (reader) => readStack(path, reader, flags, noteOnce));
  const files = await filesIn(path);
  const images = files.filter((file) => IMAGE_NAME.test(file));
  const slices = images.length > 0 ? images : files.filter((file) => /\.npy$/i.test(file));
  if (slices.length === 0) throw new Error("there are no slices in this directory");
  return stacked(
    slices.length,
    (index) => about(slices[index], () => readPicture(slices[index], flags, noteOnce)),
    (index) => slices[index],
  );
}
