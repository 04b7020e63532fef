import { randomUUID } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { chmod, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { about, warn } from "../failure";

export interface Output {
  path: string;
  contents: string | Uint8Array | Iterable<string | Uint8Array>;
}

function canonical(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Writes a command's files, so that a failure leaves every old file whole and no input is overwritten. */
export class Outputs {
  private readonly inputs: Set<string>;
  private readonly written = new Set<string>();

  constructor(inputs: readonly string[]) {
    this.inputs = new Set(inputs.map(canonical));
  }

  /** Refuses paths that cannot be written. Call it before long work; `write` calls it too. */
  async check(paths: readonly (string | undefined)[]): Promise<void> {
    const targets = new Set<string>();
    for (const path of paths) {
      if (path === undefined) continue;
      await about(`cannot write ${path}`, async () => {
        if (await isStream(path)) return;
        const target = canonical(path);
        if (this.inputs.has(target)) throw new Error("it is one of the inputs");
        if (targets.has(target)) throw new Error("two outputs have this name");
        if (!existsSync(dirname(target))) throw new Error("its folder does not exist");
        if (existsSync(target) && (await stat(target)).isDirectory()) throw new Error("it is a folder");
        targets.add(target);
      });
    }
  }

  /** Writes all of the files or none: each goes to a temporary name first. */
  async write(outputs: readonly Output[]): Promise<void> {
    await this.check(outputs.map(({ path }) => path));
    const staged: { path: string; target: string; temporary: string }[] = [];
    try {
      for (const { path, contents } of outputs) {
        await about(`cannot write ${path}`, async () => {
          if (await isStream(path)) return writeFile(path, contents);
          const target = canonical(path);
          const temporary = join(dirname(target), `.vl-${randomUUID()}`);
          staged.push({ path, target, temporary });
          await writeFile(temporary, contents);
          if (existsSync(target)) await chmod(temporary, (await stat(target)).mode);
        });
      }
      for (const { path, target, temporary } of staged) {
        await about(`cannot write ${path}`, () => rename(temporary, target));
        if (this.written.has(target)) warn(`${path} replaces the one written for an earlier input`);
        this.written.add(target);
      }
    } finally {
      for (const { temporary } of staged) await rm(temporary, { force: true });
    }
  }
}

/** Whether `path` is a pipe or a device, such as /dev/stdout, which a rename would destroy. */
async function isStream(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}
