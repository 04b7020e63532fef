import { about, readBytes } from "@vl/node/internal";
import type { Output } from "./outputs";

export function isModel(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "\x89VLM";
}

export function readModel<Model>(path: string, decode: (bytes: Uint8Array) => Model): Promise<Model> {
  return about(path, async () => decode(await readBytes(path)));
}

/** The file that a flag for saving a model asks for, if any. */
export function modelOutputs(path: string | undefined, encode: () => Uint8Array): Output[] {
  return path === undefined ? [] : [{ path, contents: encode() }];
}
