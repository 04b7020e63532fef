// A file is written under a temporary name and then renamed, so that a failure leaves the old one whole.
import { closeSync, createWriteStream, openSync } from "node:fs";
import { chmod, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { canonical, statsOf } from "./paths";

type Chunk = string | Uint8Array;
export type Contents = Chunk | Iterable<Chunk>;

const MOST_BYTES_PER_WRITE = 2 ** 24;

export function* chunksOf(contents: Contents): Generator<Chunk> {
  for (const chunk of typeof contents === "string" || contents instanceof Uint8Array
    ? [contents]
    : contents) {
    if (typeof chunk === "string") yield chunk;
    else
      for (let at = 0; at < chunk.length; at += MOST_BYTES_PER_WRITE)
        yield chunk.subarray(at, at + MOST_BYTES_PER_WRITE);
  }
}

/** Writes what is to replace `path` beside it, and adds that file's name to `temporaries`. */
export async function writeTemporary(path: string, contents: Contents, temporaries: string[]): Promise<void> {
  // The global loads at its first use, which spares a command that writes nothing.
  const temporary = join(dirname(canonical(path)), `.vl-${crypto.randomUUID()}`);
  // Made at once, so that it cannot appear after an interrupt has cleaned up.
  closeSync(openSync(temporary, "wx"));
  temporaries.push(temporary);
  await pipeline(chunksOf(contents), createWriteStream(temporary, { flags: "r+" }));
  const old = statsOf(path);
  if (old) await chmod(temporary, Number(old.mode));
}

export async function replaceFile(path: string, contents: Contents): Promise<void> {
  const old = statsOf(path);
  // A rename would destroy a pipe or a device.
  if (old && !old.isFile()) return pipeline(chunksOf(contents), createWriteStream(path));
  const temporaries: string[] = [];
  try {
    await writeTemporary(path, contents, temporaries);
    await rename(temporaries[0], canonical(path));
  } finally {
    for (const temporary of temporaries) await rm(temporary, { force: true });
  }
}
