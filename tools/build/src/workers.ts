// Bundles each service into a string, from which a worker starts without a file.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { type Package, writeGenerated } from "./workspace";

const INLINED_BINARY: RegExp = /^var (\w+)Code = ".*";$/gm;
const GUEST: RegExp = /"guest:(\w+):(\w+)"/g;

/** Leaves a mark in place of each library's binary, which the calling thread has already. */
const WITHOUT_BINARIES: Plugin = {
  name: "without-binaries",
  setup(bundler) {
    bundler.onLoad({ filter: /[/\\]dist[/\\].*\.js$/ }, ({ path }) => {
      const library = basename(path.replace(/[/\\]dist[/\\](?!.*[/\\]dist[/\\]).*/, ""));
      return {
        contents: readFileSync(path, "utf8").replace(INLINED_BINARY, `var $1Code = "guest:${library}:$1";`),
      };
    });
  },
};

async function bundled(folder: string, entry: string, plugins: Plugin[] = []): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: `import { serve } from "@vl/core/authoring/workers";\n${entry}`, resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
    plugins,
  });
  return outputFiles[0].text;
}

/** A library's service runs on its own kernel. */
async function generateLibraryWorkers(library: Package): Promise<void> {
  const source = await bundled(library.folder, 'import { service } from "./src/service"; serve(service);');
  writeGenerated(
    library,
    "workers",
    `import { service } from "../service";
/** The service, as a worker's source and as itself for hosts without workers. */
export const WORKERS: { source: string; service: typeof service } = { source: ${JSON.stringify(source)}, service };\n`,
  );
}

/** A job's service calls libraries. Their kernels are its guests, and are found by bundling it once without them. */
async function generateJobWorkers(target: Package, job: string): Promise<void> {
  const entry = (guests: string): string =>
    `import { service } from "./src/${job}/service"; serve(() => service, [${guests}]);`;
  const marks = [...(await bundled(target.folder, entry(""), [WITHOUT_BINARIES])).matchAll(GUEST)];
  const imports = marks
    .map(
      ([, library, name], index) => `import { ${name} as guest${index} } from "@vl/${library}/internal";\n`,
    )
    .join("");
  const guests = marks.map((_, index) => `guest${index}`).join(", ");
  const source = await bundled(target.folder, imports + entry(guests), [WITHOUT_BINARIES]);
  writeGenerated(
    target,
    `${job}-workers`,
    `${imports}import { service } from "../${job}/service";
/** The service, as a worker's source and as itself for hosts without workers, and the kernels that it needs. */
export const WORKERS = { source: ${JSON.stringify(source)}, service, guests: [${guests}] };\n`,
  );
}

/** Generates `workers.ts` for src/service.ts, and `<job>-workers.ts` for each src/<job>/service.ts. */
export async function generateWorkers(target: Package): Promise<void> {
  const src = join(target.folder, "src");
  if (existsSync(join(src, "service.ts"))) await generateLibraryWorkers(target);
  for (const job of readdirSync(src).filter((name) => existsSync(join(src, name, "service.ts"))))
    await generateJobWorkers(target, job);
}
