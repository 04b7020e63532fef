// Files for the readers' tests, and for the command's.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import sharp from "sharp";

export const encoder = ({ data, width, height, channels }) =>
  sharp(data, { raw: { width, height, channels } });

export function npyFile(descr, isFortran, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape}), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"),
    Buffer.from(data.buffer, data.byteOffset, data.byteLength),
  ]);
}

/** The contents of files in files/, by name. */
export const samples = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(new URL(`files/${name}`, import.meta.url))]));

/** A scratch folder holding `files`. */
export function folderOf(files = {}) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}
