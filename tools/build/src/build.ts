// Builds the packages whose folders are named, or all of them. One process does it, since most of a small
// package's time would go into loading the compilers.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle } from "./bundle";
import { writeDeclarations } from "./declarations";
import { buildKernels } from "./kernel-binaries";
import { generateBindings } from "./kernel-bindings";
import { type Package, shippedPackages } from "./workspace";

const named: string[] = process.argv.slice(2).map((folder) => resolve(folder));
const packages: Package[] = shippedPackages().filter(
  ({ folder }) => named.length === 0 || named.includes(folder),
);
if (packages.length < named.length)
  throw new Error(`Not all of these are shipped packages: ${named.join(", ")}`);
const libraries: Package[] = packages.filter(({ folder }) => existsSync(join(folder, "kernel")));

for (const { folder } of packages) {
  for (const made of ["dist", "src/generated"]) rmSync(join(folder, made), { recursive: true, force: true });
  mkdirSync(join(folder, "dist"));
}

// The kernels compile in another process meanwhile.
const kernels: Promise<void> = buildKernels(libraries);
for (const library of libraries) generateBindings(library);
for (const target of packages) writeDeclarations(target);
await kernels;
for (const target of packages) await bundle(target);
