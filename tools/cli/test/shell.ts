import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "npyjs";
import { folderOf } from "../../node/test/files";

export { encoder, npyFile, samples } from "../../node/test/files";

export const VL = fileURLToPath(new URL("../dist/vl.js", import.meta.url));

/** A scratch folder holding `files`, and the built command to run in it. */
export function shell(files = {}) {
  const cwd = folderOf(files);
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

/** The contents of files in the command's own files/, by name. */
export const ownSamples = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(new URL(`files/${name}`, import.meta.url))]));
