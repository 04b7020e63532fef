import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "@vl/fixtures";
import { expect } from "vitest";
import { programFor } from "./calls";

export const HERE = fileURLToPath(new URL("..", import.meta.url));
export const ROOT = join(HERE, "../..");

// What npm and the test runner tell their own children would mislead a fresh npm.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|execpath|config_(user_agent|local_prefix|loglevel))|NODE_(ENV|PATH)|VITEST)/.test(
        name,
      ),
  ),
);

/** Runs a command that must succeed, and returns what it printed. */
export function run(cwd, command, ...words) {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env: { ...env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  if (status !== 0)
    throw new Error(`${command} ${words.join(" ")} failed in ${cwd}:\n${error ?? ""}${stdout}${stderr}`);
  return stdout;
}

export const tool = (name, folder = ROOT) => join(folder, "node_modules/.bin", name);

/** An application's folder, outside the checkout. */
export function application(files = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ "package.json": '{ "private": true }', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const install = (folder, ...specs) =>
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--engine-strict", ...specs);

/** Packs as `npm run tarballs` does, and gives a function from a package's short name to its tarball. */
export function packTarballs() {
  const folder = scratchFolder();
  run(ROOT, tool("tsx"), "tools/build/src/pack.ts", folder);
  const files = readdirSync(folder);
  return (name) =>
    join(
      folder,
      files.find((file) => file.startsWith(`vl-${name}-`)),
    );
}

const outputs = {};

/** What a package's program prints inside the workspace. */
export function expectedOutput(name) {
  outputs[name] ??= run(HERE, process.execPath, "--input-type=module", "-e", programFor(name));
  expect(outputs[name], "a result worth comparing").toMatch(/\d/);
  return outputs[name];
}
