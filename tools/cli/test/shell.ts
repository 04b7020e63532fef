import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "@vl/fixtures";
import { parse } from "npyjs";
import sharp from "sharp";

export const VL = fileURLToPath(new URL("../dist/vl.js", import.meta.url));

/** A scratch folder holding `files`, and the built command to run in it. */
export function shell(files = {}) {
  const cwd = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  }
  const vl = (...words) =>
    spawnSync(process.execPath, [VL, ...words], { cwd, encoding: "utf8", maxBuffer: 1e9 });
  return {
    cwd,
    vl,
    sh: (script) =>
      spawnSync("bash", ["-o", "pipefail", "-c", `vl() { "$NODE" "$VL" "$@"; }; ${script}`], {
        cwd,
        encoding: "utf8",
        env: { ...process.env, NODE: process.execPath, VL },
      }),
    json(...words) {
      const { status, stdout, stderr } = vl(...words, "--json");
      if (status !== 0) throw new Error(stderr);
      return stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    },
    bytes: (name) => readFileSync(join(cwd, name)),
    text: (name) => readFileSync(join(cwd, name), "utf8"),
    npy: (name) => parse(new Uint8Array(readFileSync(join(cwd, name))).buffer),
    list: () => readdirSync(cwd).sort(),
  };
}

export const encoder = ({ data, width, height, channels }) =>
  sharp(data, { raw: { width, height, channels } });

export function npyFile(descr, isFortran, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape}), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"),
    Buffer.from(data.buffer, data.byteOffset, data.byteLength),
  ]);
}

/** Files from the tests' own folder, for `shell`. */
export const samples = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(new URL(`files/${name}`, import.meta.url))]));
