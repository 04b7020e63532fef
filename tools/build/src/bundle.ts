// A package's JavaScript: its worker as a string, then ESM and CJS for each export, or a command with its worker.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Options } from "tsup";
import { generateWorkers } from "./workers";
import { entryPoints, filesUnder, type Package, ROOT } from "./workspace";

function isForNode({ folder }: Package): boolean {
  return filesUnder(join(folder, "src")).some((file) => readFileSync(file, "utf8").includes('from "node:'));
}

function targetsOf(target: Package): Options[] {
  const { folder, manifest } = target;
  const entryOf = (stems: string[]): Record<string, string> =>
    Object.fromEntries(stems.map((stem) => [stem, join(folder, "src", `${stem}.ts`)]));
  if (manifest.bin) {
    const stems = Object.values(manifest.bin).map((path) => basename(path, ".js"));
    return [
      { entry: entryOf(stems), format: "esm", target: "node20" },
      { entry: entryOf(["main", "worker"]), format: "cjs", target: "node20" },
    ];
  }
  const stems = entryPoints(manifest).map(({ stem }) => stem);
  const host: Options = isForNode(target) ? { target: "node20" } : { platform: "neutral" };
  return [{ entry: entryOf(stems), format: ["esm", "cjs"], ...host }];
}

function compile({ folder, manifest }: Package, options: Options): Promise<void> {
  return build({
    ...options,
    tsconfig: join(ROOT, "tsconfig.base.json"),
    config: false,
    external: Object.keys(manifest.optionalDependencies ?? {}),
    silent: true,
    sourcemap: true,
    esbuildOptions: (settings, { format }) => {
      // It only ever goes to `createRequire`, which takes a path as well.
      if (format === "cjs") settings.define = { ...settings.define, "import.meta.url": "__filename" };
      settings.absWorkingDir = folder;
      // The package ships src/, so neither format's map needs a copy.
      settings.sourcesContent = false;
    },
  });
}

export async function bundle(target: Package): Promise<void> {
  const { folder } = target;
  await generateWorkers(target);
  // tsup reads the manifest, and names its files, by the current folder.
  process.chdir(folder);
  for (const options of targetsOf(target)) await compile(target, options);
  // esbuild links shared chunks with bare imports, which do nothing here and make an application's bundler warn.
  for (const path of filesUnder(join(folder, "dist")).filter((file) => file.endsWith(".js")))
    writeFileSync(path, readFileSync(path, "utf8").replace(/^import "[./]+chunk-\w+\.js";$/gm, ""));
}
