import { createWriteStream, existsSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import {
  about,
  type Contents,
  canonical,
  chunksOf,
  descriptorOf,
  isReadOnly,
  isStream,
  statsOf,
  writeTemporary,
} from "@vl/node/internal";
import { warn } from "../failure";
import { send } from "../terminal";
import { withTemporaries } from "./interrupt";

export interface Output {
  path: string;
  contents: Contents;
}

export interface OutputFlags {
  force?: boolean;
}

async function writeToStream({ path, contents }: Output): Promise<void> {
  const fd = descriptorOf(path);
  if (fd === 1 || fd === 2) return send(fd, chunksOf(contents));
  await pipeline(chunksOf(contents), createWriteStream(path, { fd, autoClose: fd === undefined })).catch(
    (error) => {
      if (error.code !== "EPIPE") throw error;
    },
  );
}

/** Writes a command's files, so that a failure leaves every old file whole and no input is overwritten. */
export class Outputs {
  private readonly inputs: Set<string>;
  private readonly force: boolean;
  private readonly written = new Set<string>();

  constructor(inputs: readonly string[], { force = false }: OutputFlags) {
    this.inputs = new Set(inputs.filter(existsSync).map(canonical));
    this.force = force;
  }

  /** Refuses paths that cannot be written. Call it before long work; `write` calls it too. */
  async check(paths: readonly (string | undefined)[]): Promise<void> {
    const targets = new Set<string>();
    for (const path of paths) {
      if (path === undefined) continue;
      await about(`cannot write ${path}`, () => {
        const target = canonical(path);
        if (this.inputs.has(target) && statsOf(target)?.isFile()) throw new Error("it is one of the inputs");
        if (isStream(path)) return;
        if (targets.has(target)) throw new Error("two outputs have this name");
        if (!existsSync(dirname(target))) throw new Error("its folder does not exist");
        if (statsOf(target)?.isDirectory() || /[/\\]$/.test(path)) throw new Error("it is a folder");
        if (!this.force && isReadOnly(target)) throw new Error("it is read-only; --force replaces it");
        targets.add(target);
      });
    }
  }

  /** Writes all of the files or none: each goes to a temporary name first. */
  async write(outputs: readonly Output[]): Promise<void> {
    if (outputs.length === 0) return;
    await this.check(outputs.map(({ path }) => path));
    await withTemporaries(async (temporaries) => {
      const files = outputs.filter(({ path }) => !isStream(path));
      for (const { path, contents } of files)
        await about(`cannot write ${path}`, () => writeTemporary(path, contents, temporaries));
      for (const output of outputs.filter((each) => !files.includes(each)))
        await about(`cannot write ${output.path}`, () => writeToStream(output));
      for (const [index, { path }] of files.entries()) {
        const target = canonical(path);
        await about(`cannot write ${path}`, () => renameSync(temporaries[index], target));
        if (this.written.has(target)) warn(`${path} replaces the one written for an earlier input`);
        this.written.add(target);
      }
    });
  }
}
