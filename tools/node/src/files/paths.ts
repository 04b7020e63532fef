// Where a name leads.

import {
  accessSync,
  type BigIntStats,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { invalidFile } from "../faults";
import { onDisk } from "./names";

const MOST_LINKS = 40;
const STREAMS: Record<string, number> = { "-": 1, "/dev/stdout": 1, "/dev/stderr": 2 };

function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

// After a plain stat of a pipe, Node's loader stops following links, and the next import can fail.
const AS_BIGINT = { bigint: true } as const;

export function statsOf(path: string): BigIntStats | undefined {
  return quietly(() => statSync(onDisk(path), AS_BIGINT));
}

/** A name, and each that its links lead to in turn. The last need not exist. */
function* linksFrom(path: string): Generator<string> {
  let current = path;
  for (let step = 0; step < MOST_LINKS; step++) {
    const folder = quietly(() => realpathSync.native(dirname(current))) ?? resolve(dirname(current));
    const whole = join(folder, basename(current));
    yield whole;
    if (!quietly(() => lstatSync(whole, AS_BIGINT))?.isSymbolicLink()) return;
    current = resolve(folder, readlinkSync(whole));
  }
  throw invalidFile("its links go round in a circle");
}

/** The one name of a file, whatever links lead to it and whether or not it exists yet. */
export function canonical(path: string): string {
  return quietly(() => realpathSync.native(path)) ?? ([...linksFrom(path)].at(-1) as string);
}

/** The open descriptor that a name stands for, if any. Opening it afresh would lose its place and its mode. */
export function descriptorOf(path: string): number | undefined {
  if (Object.hasOwn(STREAMS, path)) return STREAMS[path];
  for (const name of linksFrom(path)) {
    const number = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`).exec(name)?.[1];
    if (number) return Number(number);
  }
  const file = statsOf(path);
  const stdout = quietly(() => fstatSync(1, AS_BIGINT));
  return file?.isFile() && file.ino === stdout?.ino && file.dev === stdout.dev ? 1 : undefined;
}

/** Whether `path` is a descriptor, a pipe or a device, which a rename would destroy. */
export function isStream(path: string): boolean {
  const stats = statsOf(path);
  return descriptorOf(path) !== undefined || (stats !== undefined && !stats.isFile() && !stats.isDirectory());
}

export function isReadOnly(path: string): boolean {
  const stats = statsOf(path);
  if (!stats) return false;
  try {
    accessSync(path, constants.W_OK);
    // The superuser has access to anything, and should still heed the file's mode.
    return (stats.mode & 0o222n) === 0n;
  } catch {
    return true;
  }
}
