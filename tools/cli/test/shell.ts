import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "@vl/fixtures";
import { parse } from "npyjs";
import sharp from "sharp";

const VL = fileURLToPath(new URL("../dist/vl.js", import.meta.url));

/** A scratch folder holding `files`, and the built command to run in it. */
export function shell(files = {}) {
  const cwd = scratchFolder();
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
  const vl = (...words) =>
    spawnSync(process.execPath, [VL, ...words], { cwd, encoding: "utf8", maxBuffer: 1e9 });
  return {
    cwd,
    vl,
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
