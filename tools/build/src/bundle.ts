// A package's JavaScript: its worker as a string, then ESM and CJS for each export, or ESM for a command and its worker.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Options } from "tsup";
import { generateWorkers } from "./workers";
import { entryPoints, filesUnder, type Package, ROOT } from "./workspace";

function isForNode({ folder }: Package): boolean {
  return filesUnder(join(folder, "src")).some((file) => readFileSync(file, "utf8").includes('from "node:'));
}

function targetsOf(target: Package): Options {
  const { folder, manifest } = target;
  const entryOf = (stems: string[]): Record<string, string> =>
    Object.fromEntries(stems.map((stem) => [stem, join(folder, "src", `${stem}.ts`)]));
  if (manifest.bin) {
    const stems = Object.values(manifest.bin).map((path) => basename(path, ".js"));
    return { entry: entryOf([...stems, "worker"]), format: "esm", target: "node20" };
  }
  const stems = entryPoints(manifest).map(({ stem }) => stem);
  const host: Options = isForNode(target) ? { target: "node20" } : { platform: "neutral" };
  return { entry: entryOf(stems), format: ["esm", "cjs"], ...host };
}

export async function bundle(target: Package): Promise<void> {
  const { folder, manifest } = target;
  await generateWorkers(target);
  // tsup reads the manifest, and names its files, by the current folder.
  process.chdir(folder);
  await build({
    ...targetsOf(target),
    tsconfig: join(ROOT, "tsconfig.base.json"),
    config: false,
    external: Object.keys(manifest.optionalDependencies ?? {}),
    silent: true,
    sourcemap: true,
    esbuildOptions: (options, { format }) => {
      // It only ever goes to `createRequire`, which takes a path as well.
      if (format === "cjs") options.define = { ...options.define, "import.meta.url": "__filename" };
      options.absWorkingDir = folder;
      // The package ships src/, so neither format's map needs a copy.
      options.sourcesContent = false;
    },
  });
  // esbuild links shared chunks with bare imports, which do nothing here and make an application's bundler warn.
  for (const path of filesUnder(join(folder, "dist")).filter((file) => file.endsWith(".js")))
    writeFileSync(path, readFileSync(path, "utf8").replace(/^import "[./]+chunk-\w+\.js";$/gm, ""));
}
