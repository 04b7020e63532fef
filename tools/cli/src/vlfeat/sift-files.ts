// The files of VLFeat's `sift` command.
import { readFile } from "node:fs/promises";
import type { Matrix } from "@vl/core";
import { encodePgm } from "@vl/core/pgm";
import type { GaussianLevel } from "@vl/sift";
import { isNpy, readNpy } from "../arrays/npy";
import { decodeText } from "../arrays/text";
import { arrayOutputs } from "../arrays/write";
import { about } from "../failure";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import type { FileSpec } from "./file-spec";
import { isLoweKeys, type Keys, loweKeysText, numbersIn, parseLoweKeys } from "./lowe-keys";
import { formatGeneral } from "./numbers";

export interface SiftFileFlags {
  output?: FileSpec;
  frames?: FileSpec;
  descriptors?: FileSpec;
  meta?: FileSpec;
  gss?: FileSpec;
  keys?: FileSpec;
}

export const SIFT_SPEC: FileSpec = { pattern: "%.sift", binary: false };

function rowOf<T extends Float64Array | Uint8Array>(matrix: Matrix<T> | undefined, row: number): number[] {
  return matrix ? [...matrix.data.subarray(row * matrix.cols, (row + 1) * matrix.cols)] : [];
}

function* records(
  rows: number,
  { frames, descriptors }: Partial<Keys>,
  binary: boolean,
): Generator<string | Uint8Array> {
  for (let row = 0; row < rows; row++) {
    const [frame, bytes] = [rowOf(frames, row), rowOf(descriptors, row)];
    if (binary)
      yield Buffer.concat([Buffer.from(Float64Array.from(frame).buffer).swap64(), Buffer.from(bytes)]);
    else yield `${[...frame.map(formatGeneral), ...bytes].join(" ")} \n`;
  }
}

function recordFile(
  { pattern, binary }: FileSpec,
  input: string,
  rows: number,
  parts: Partial<Keys>,
): Output {
  const path = expandPattern(pattern, input);
  if (!/\.npy$/i.test(path)) return { path, contents: records(rows, parts, binary) };
  const { frames, descriptors } = parts;
  const cols = (frames?.cols ?? 0) + (descriptors?.cols ?? 0);
  const data = frames ? new Float64Array(rows * cols) : new Uint8Array(rows * cols);
  for (let row = 0; row < rows; row++)
    data.set([...rowOf(frames, row), ...rowOf(descriptors, row)], row * cols);
  return arrayOutputs(path, data, [rows, cols])[0];
}

function levelFile(
  { pattern }: FileSpec,
  input: string,
  { data, width, height, octave, level }: GaussianLevel,
  isDeep: boolean,
): Output {
  const suffix = `_${`${octave}`.padStart(2, "0")}_${`${level - 1}`.padStart(3, "0")}`;
  const samples = isDeep ? new Uint16Array(data) : new Uint8Array(data);
  return {
    path: expandPattern(pattern, input, suffix),
    contents: encodePgm({ data: samples, width, height }),
  };
}

export function siftFiles(
  input: string,
  features: Keys,
  flags: SiftFileFlags,
  levels: () => GaussianLevel[],
  isDeep: boolean,
): Output[] {
  const { frames, descriptors, meta, gss, keys } = flags;
  const { rows } = features.frames;
  const output = flags.output ?? ((meta || gss) && !frames && !descriptors ? SIFT_SPEC : undefined);
  const outputs: Output[] = [];
  let summary = `<sift\n  input       = '${input}'\n`;
  if (output) outputs.push(recordFile(output, input, rows, features));
  for (const [name, spec] of [
    ["descriptors", descriptors],
    ["frames", frames],
  ] as const) {
    if (!spec) continue;
    outputs.push(recordFile(spec, input, rows, { [name]: features[name] }));
    summary += `  ${name.padEnd(11)} = '${expandPattern(spec.pattern, input)}'\n`;
  }
  if (meta) outputs.push({ path: expandPattern(meta.pattern, input), contents: `${summary}>\n` });
  if (keys) outputs.push({ path: expandPattern(keys.pattern, input), contents: loweKeysText(features) });
  if (gss) outputs.push(...levels().map((level) => levelFile(gss, input, level, isDeep)));
  return outputs;
}

function frameNumbers(bytes: Buffer, binary: boolean): ArrayLike<number> {
  if (isNpy(bytes)) {
    const { data, cols } = readNpy(bytes);
    if (cols !== 4) throw new Error(`it has ${cols} columns, and frames have 4`);
    return data;
  }
  if (binary) {
    if (bytes.length % 32 !== 0) throw new Error("it ends in the middle of a frame");
    return Array.from({ length: bytes.length / 8 }, (_, i) => bytes.readDoubleBE(8 * i));
  }
  const text = decodeText(bytes);
  return isLoweKeys(text) ? parseLoweKeys(text).frames.data : numbersIn(text);
}

/** The frames of a file, sorted by scale as VLFeat's command sorts them. */
export function readFrames(path: string, binary: boolean): Promise<Float64Array[]> {
  return about(path, async () => {
    const numbers = Float64Array.from(frameNumbers(await readFile(path), binary));
    if (numbers.length % 4 !== 0)
      throw new Error("it ends in the middle of a frame; each needs x, y, scale and angle");
    return Array.from({ length: numbers.length / 4 }, (_, row) =>
      numbers.subarray(4 * row, 4 * row + 4),
    ).sort((a, b) => a[2] - b[2]);
  });
}
