// Compiles kernels, ships each as dist/kernel.wasm, and inlines it.
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { inlinedEntries } from "./kernel-bindings";
import { digestOf, filesUnder, type Package, ROOT, writeGenerated } from "./workspace";

const WHOLE = "kernel/index.ts";
const HERE: string = join(ROOT, "tools/build");
const COMPILER_PROCESS: string = join(HERE, "src/compiler-process.ts");
const CACHE: string = join(ROOT, ".turbo/kernels");
const FLAGS: string[] = [
  ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--enable", "simd"],
  ...["--runtime", "stub", "--use", "abort=", "--initialMemory", "1"],
  // In this order a binary compresses about 1 % better.
  ...["--runPasses", "reorder-functions,reorder-locals"],
  // Kernels are 32-bit only, so usize and i32 may mix; and vectors pass between files, never to the host.
  ...["--disableWarning", "201", "--disableWarning", "112"],
  // Function names cost bytes, so only a build for profiling keeps them.
  ...(process.env.VL_KERNEL_NAMES ? ["--debug"] : []),
];

function customSection(name: string, text: string): Buffer {
  const body = Buffer.from([name.length, ...Buffer.from(name + text)]);
  if (body.length > 127) throw new Error(`The section "${name}" is too long for a one-byte length`);
  return Buffer.from([0, body.length, ...body]);
}

/** Where a library's binaries are kept, under a digest of all that they are made from. */
function cacheOf({ folder }: Package): string {
  const sources = [folder, join(ROOT, "packages/core")].flatMap((each) => filesUnder(join(each, "kernel")));
  const files = [join(HERE, "node_modules/assemblyscript/package.json"), COMPILER_PROCESS, ...sources];
  return join(CACHE, digestOf([FLAGS.join(), ...files.map((file) => readFileSync(file))]));
}

function binaryPath(cache: string, entry: string): string {
  return join(cache, `${entry.replaceAll("/", "-")}.wasm`);
}

function isCompiled(path: string): boolean {
  try {
    return WebAssembly.validate(readFileSync(path));
  } catch {
    return false;
  }
}

/** What core's `binaryOf` reads. The 3 gives the prefix of vector instructions a single digit. */
function textOf(binary: Buffer): string {
  const digits = Array.from(binary, (byte) => (byte + 3) % 256).flatMap((value) =>
    value < 76 ? [value] : [75 + Math.floor(value / 76), value % 76],
  );
  return Buffer.from(digits.map((digit) => 48 + digit)).toString("latin1");
}

function shipBinaries(library: Package, cache: string): void {
  const code = readFileSync(binaryPath(cache, WHOLE));
  // By this, `useKernel` knows its own binary.
  const id = `${library.manifest.name} ${digestOf([code]).slice(0, 12)}`;
  writeFileSync(join(library.folder, "dist/kernel.wasm"), Buffer.concat([code, customSection("vl", id)]));
  const inlined = Object.entries(inlinedEntries(library)).map(
    ([name, entry]) =>
      `export const ${name}Code: string = ${JSON.stringify(textOf(readFileSync(binaryPath(cache, entry))))};\n`,
  );
  writeGenerated(library, "binaries", `export const KERNEL_ID: string = "${id}";\n${inlined.join("")}`);
}

export async function buildKernels(libraries: Package[]): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const caches = libraries.map(cacheOf);
  const commands = libraries.flatMap((library, index) =>
    [...new Set([WHOLE, ...Object.values(inlinedEntries(library))])]
      .map((entry) => ({ entry, output: binaryPath(caches[index], entry) }))
      .filter(({ output }) => !isCompiled(output))
      .map(({ entry, output }) => [entry, "--baseDir", library.folder, "--outFile", output, ...FLAGS]),
  );
  if (commands.length > 0) {
    // In a plain Node process: tsx takes ten seconds to load the compiler.
    const { code } = transformSync(readFileSync(COMPILER_PROCESS, "utf8"), {
      loader: "ts",
    });
    const words = ["--input-type=module", "--eval", code, JSON.stringify(commands)];
    await promisify(execFile)(process.execPath, words, { cwd: HERE }).catch(({ stderr }) => {
      throw new Error(stderr);
    });
  }
  for (const [index, library] of libraries.entries()) shipBinaries(library, caches[index]);
}
