import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import {
  hostInfo,
  releaseMemory,
  setAllocator,
  setLogger,
  setMemoryLimit,
  tic,
  toGray,
  VlError,
  version,
} from "@vl/core";
import { Kernel, log } from "@vl/core/authoring";
import { thrown } from "@vl/fixtures";
import { afterEach, describe, expect, test, vi } from "vitest";
import manifest from "../package.json";
import { EMPTY_KERNEL } from "./empty-kernel";

const pixel = { data: Uint8Array.of(7), width: 1, height: 1 };
const commonJs = createRequire(import.meta.url)("@vl/core");

afterEach(() => {
  setAllocator(null);
  setLogger(null);
  setMemoryLimit(null);
  vi.restoreAllMocks();
});

test("the ESM and CJS copies share errors and settings", () => {
  expect(commonJs.VlError).not.toBe(VlError);
  expect(new commonJs.VlError("INVALID_FILE", "")).toBeInstanceOf(VlError);
  for (const other of [new Error(""), null, "text"]) expect(other instanceof VlError).toBe(false);
  commonJs.setAllocator((bytes) => new SharedArrayBuffer(bytes));
  expect(toGray(pixel).data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test("an allocator that gives too little is named", () => {
  setAllocator(() => new ArrayBuffer(0));
  expect(thrown(() => toGray(pixel))).toMatch(/allocator's result must be a buffer of at least 1 bytes/);
});

test("the logger hears its level and above", () => {
  const heard = [];
  setLogger((message, level) => heard.push([message, level]), "info");
  for (const level of ["warn", "info", "debug"]) log(level, () => "hello");
  expect(heard).toEqual([
    ["hello", "warn"],
    ["hello", "info"],
  ]);
  expect(thrown(() => setLogger(console.log, "loud"))).toMatch(/level must be/);
});

test("tic counts seconds", () => {
  vi.spyOn(performance, "now").mockReturnValueOnce(500).mockReturnValueOnce(2000);
  expect(tic()()).toBe(1.5);
});

test("the host report", () => {
  expect(version).toBe(manifest.version);
  expect(hostInfo()).toEqual({
    version,
    runtime: "node",
    simd: true,
    threads: availableParallelism(),
    byteOrder: "little",
  });
});

describe("the kernel loader", () => {
  const newKernel = () => new Kernel("@vl/test 0", EMPTY_KERNEL);
  const arenaOf = (kernel, bytes = 0) =>
    kernel.run("test", (arena) => {
      arena.reserve(bytes);
      return arena;
    });

  test("reuses its instance until it is released or grows large", () => {
    const kernel = newKernel();
    const first = arenaOf(kernel);
    expect(arenaOf(kernel, 1e6)).toBe(first);
    releaseMemory();
    const second = arenaOf(kernel, 2e8);
    expect(second).not.toBe(first);
    expect(arenaOf(kernel)).not.toBe(second);
  });

  test("rewinds after a throw, and says how much was needed", () => {
    const kernel = newKernel();
    setMemoryLimit(2 ** 21);
    const greedy = (arena) => [arena.reserve(2 ** 20), arena.reserve(2 ** 40)];
    expect(thrown(() => kernel.run("A job", greedy))).toMatch(
      /^LIMIT_EXCEEDED: A job needs at least 1048577 MiB.*limit is 2 MiB/,
    );
    expect(arenaOf(kernel, 2 ** 21).used).toBe(0);
  });

  test("tells a blocking policy from missing SIMD", () => {
    vi.spyOn(WebAssembly, "Module").mockImplementation(
      class {
        constructor() {
          throw new WebAssembly.CompileError("refused");
        }
      },
    );
    expect(thrown(() => arenaOf(newKernel()))).toMatch(/^UNSUPPORTED_RUNTIME.*wasm-unsafe-eval.*useKernel/);
    vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    expect(thrown(() => arenaOf(newKernel()))).toMatch(/^UNSUPPORTED_RUNTIME.*no WebAssembly SIMD/);
  });
});
