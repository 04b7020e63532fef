// The files of VLFeat's `sift` command.
import type { Matrix } from "@vl/core";
import { encodePgm } from "@vl/core/pgm";
import { ARRAY_NAME, inChunks, type Picture, toBytes } from "@vl/node/internal";
import type { GaussianLevel } from "@vl/sift";
import { arrayOutputs } from "../arrays/write";
import type { Input } from "../io/inputs";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import type { FileSpec } from "./file-spec";
import { type Keys, loweKeysText } from "./key-files";
import { metaFile } from "./meta-file";
import { formatEachByte, formatGeneral } from "./numbers";

export interface SiftFileFlags {
  output?: FileSpec;
  frames?: FileSpec;
  descriptors?: FileSpec;
  meta?: FileSpec;
  gss?: FileSpec;
  keys?: FileSpec;
}

export const SIFT_SPEC: FileSpec = { pattern: "%.sift", binary: false };

function rowOf<T extends Float64Array | Uint8Array>({ data, cols }: Matrix<T>, row: number): T {
  return data.subarray(row * cols, (row + 1) * cols) as T;
}

function* textRecords(rows: number, { frames, descriptors }: Partial<Keys>): Generator<string> {
  for (let row = 0; row < rows; row++) {
    let line = "";
    if (frames) for (const value of rowOf(frames, row)) line += `${formatGeneral(value)} `;
    yield `${line}${descriptors ? formatEachByte(rowOf(descriptors, row)) : ""}\n`;
  }
}

function binaryRecords(rows: number, { frames, descriptors }: Partial<Keys>): Buffer {
  const frameBytes = 8 * (frames?.cols ?? 0);
  const descriptorBytes = descriptors?.cols ?? 0;
  const bytes = Buffer.alloc(rows * (frameBytes + descriptorBytes));
  for (let row = 0, at = 0; row < rows; row++, at += descriptorBytes) {
    if (frames) for (const value of rowOf(frames, row)) at = bytes.writeDoubleBE(value, at);
    if (descriptors) bytes.set(rowOf(descriptors, row), at);
  }
  return bytes;
}

function recordFile({ pattern, binary }: FileSpec, name: string, rows: number, parts: Partial<Keys>): Output {
  const path = expandPattern(pattern, name);
  if (!ARRAY_NAME.test(path))
    return { path, contents: binary ? binaryRecords(rows, parts) : inChunks(textRecords(rows, parts)) };
  const { frames, descriptors } = parts;
  const alone = frames && descriptors ? undefined : (frames ?? descriptors);
  if (alone) return arrayOutputs(path, alone.data, [rows, alone.cols])[0];
  const cols = (frames?.cols ?? 0) + (descriptors?.cols ?? 0);
  const data = new Float64Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    if (frames) data.set(rowOf(frames, row), row * cols);
    if (descriptors) data.set(rowOf(descriptors, row), (row + 1) * cols - descriptors.cols);
  }
  return arrayOutputs(path, data, [rows, cols])[0];
}

function levelFile({ pattern }: FileSpec, name: string, gaussian: GaussianLevel, picture: Picture): Output {
  const { data, width, height, octave, level } = gaussian;
  const path = expandPattern(
    pattern,
    `${name}_${`${octave}`.padStart(2, "0")}_${`${level - 1}`.padStart(3, "0")}`,
  );
  if (ARRAY_NAME.test(path)) return arrayOutputs(path, data, [height, width])[0];
  const bytes = picture.data.BYTES_PER_ELEMENT;
  const samples =
    bytes > 2
      ? toBytes({ ...gaussian, maxValue: 1 }).data
      : new (bytes === 2 ? Uint16Array : Uint8Array)(data);
  return { path, contents: encodePgm({ data: samples, width, height }) };
}

export function siftFiles(
  input: Input,
  features: Keys,
  flags: SiftFileFlags,
  levels: () => GaussianLevel[],
  picture: Picture,
): Output[] {
  const { frames, descriptors, meta, gss, keys } = flags;
  const { rows } = features.frames;
  const output = flags.output ?? ((meta || gss) && !frames && !descriptors ? SIFT_SPEC : undefined);
  const outputs: Output[] = [];
  const entries: [string, string][] = [["input", input.path]];
  if (output) outputs.push(recordFile(output, input.name, rows, features));
  for (const [name, spec] of [
    ["descriptors", descriptors],
    ["frames", frames],
  ] as const) {
    if (!spec) continue;
    outputs.push(recordFile(spec, input.name, rows, { [name]: features[name] }));
    entries.push([name, expandPattern(spec.pattern, input.name)]);
  }
  if (meta) outputs.push(metaFile(expandPattern(meta.pattern, input.name), "sift", entries, 11));
  if (keys) {
    const isArray = ARRAY_NAME.test(keys.pattern);
    outputs.push(
      isArray
        ? recordFile(keys, input.name, rows, features)
        : { path: expandPattern(keys.pattern, input.name), contents: inChunks(loweKeysText(features)) },
    );
  }
  if (gss) outputs.push(...levels().map((level) => levelFile(gss, input.name, level, picture)));
  return outputs;
}
