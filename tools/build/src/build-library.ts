// Builds the library in the current folder: its kernel and worker, then ESM, CJS and declarations for each export.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { build } from "tsup";
import { compileKernel } from "./compile-kernel";
import { entryPoints, type Manifest, ROOT, readManifest } from "./workspace";

const KERNEL_ENTRY = "kernel/index.ts";
const WORKER_ENTRY = "src/worker.ts";
const manifest: Manifest = readManifest(".");

function generate(name: string, constants: Record<string, string>): void {
  const lines = Object.entries(constants).map(
    ([key, text]) => `export const ${key}: string = ${JSON.stringify(text)};\n`,
  );
  writeFileSync(`src/generated/${name}.ts`, lines.join(""));
}

for (const folder of ["dist", "src/generated"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}

if (existsSync(KERNEL_ENTRY)) {
  const { id, binary } = compileKernel(manifest.name, KERNEL_ENTRY, "dist/kernel.wasm");
  generate("kernel", { KERNEL_ID: id, KERNEL_BASE64: Buffer.from(binary).toString("base64") });
}

if (existsSync(WORKER_ENTRY)) {
  const { outputFiles } = buildSync({
    entryPoints: [WORKER_ENTRY],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  generate("worker", { WORKER_SOURCE: outputFiles[0].text });
}

await build({
  entry: Object.fromEntries(entryPoints(manifest).map(({ stem }) => [stem, `src/${stem}.ts`])),
  tsconfig: join(ROOT, "tsconfig.base.json"),
  format: ["esm", "cjs"],
  platform: "neutral",
  dts: !process.env.VL_SKIP_TYPES,
  silent: true,
});

// esbuild links shared chunks with bare imports, which do nothing here and make an application's bundler warn.
for (const name of readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((file) =>
  file.endsWith(".js"),
)) {
  const path = join("dist", name);
  writeFileSync(path, readFileSync(path, "utf8").replace(/^import "[./]+chunk-\w+\.js";\n/gm, ""));
}
