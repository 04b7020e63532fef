// Native peers, in a process of Debian's Python.
import { type ChildProcess, spawn } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Image, Matrix } from "@vl/core";
import { scratchFolder } from "@vl/fixtures";

const SERVER: string = fileURLToPath(new URL("../peers/serve.py", import.meta.url));
/** Peers return one sample in this many of an image. */
export const SAMPLING_STEP = 1009;

let server: { child: ChildProcess; lines: AsyncIterator<string> } | undefined;

function start(): NonNullable<typeof server> {
  // These two would hold OpenBLAS to an older processor's code.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const child = spawn(process.env.VL_PYTHON ?? "/usr/bin/python3", ["-B", SERVER], {
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  return { child, lines: createInterface(child.stdout as Readable)[Symbol.asyncIterator]() };
}

async function ask<T>(request: object): Promise<T> {
  server ??= start();
  server.child.stdin?.write(`${JSON.stringify(request)}\n`);
  const { done, value } = await server.lines.next();
  if (done) throw new Error("The Python peer has stopped. See docs/benchmarks.md for what it needs.");
  return JSON.parse(value);
}

export function stopPython(): void {
  server?.child.stdin?.end();
  server = undefined;
}

/**
 * Readies a function of peers/calls.py, or "module.function" of another module there. Its arguments may be images and
 * matrices. Gives the call to time, which in turn gives a way to fetch its result.
 */
export async function pythonPeer<T>(
  name: string,
  ...args: unknown[]
): Promise<() => Promise<() => Promise<T>>> {
  const folder = scratchFolder();
  let count = 0;
  const packed = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(packed);
    const {
      data,
      rows,
      cols,
      width,
      height,
      channels = 1,
    } = Object(value) as Matrix<Uint8Array> & Image<Uint8Array>;
    if (!data) return value;
    const file = join(folder, `${count++}`);
    writeFileSync(file, data);
    const type = data[Symbol.toStringTag].replace("Array", "").toLowerCase();
    return { file, type, shape: width ? [height, width, ...(channels > 1 ? [channels] : [])] : [rows, cols] };
  };
  await ask({ prepare: name, args: args.map(packed) }).finally(() => rmSync(folder, { recursive: true }));
  return async () => {
    await ask({ run: true });
    return () => ask({ result: true });
  };
}
