import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface CompiledKernel {
  /** The package's name and a digest of the code, by which `useKernel` knows its own binary. */
  id: string;
  binary: Uint8Array;
}

const FLAGS: string[] = [
  ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--enable", "simd"],
  ...["--runtime", "stub", "--use", "abort=", "--initialMemory", "1"],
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

/** Compiles an AssemblyScript entry file to `output`, and stamps the binary with its id. */
export function compileKernel(packageName: string, entry: string, output: string): CompiledKernel {
  // In a process of its own: tsx takes ten seconds to load the compiler as a module.
  const compiler = createRequire(import.meta.url)
    .resolve("assemblyscript/package.json")
    .replace(/package\.json$/, "bin/asc.js");
  const { status, stderr } = spawnSync(process.execPath, [compiler, entry, "--outFile", output, ...FLAGS]);
  if (status !== 0 || stderr.length > 0) throw new Error(`${entry} does not compile cleanly:\n${stderr}`);
  const code = readFileSync(output);
  const id = `${packageName} ${createHash("sha256").update(code).digest("hex").slice(0, 12)}`;
  const binary = Buffer.concat([code, customSection("vl", id)]);
  writeFileSync(output, binary);
  return { id, binary };
}
