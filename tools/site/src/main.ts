// `npm run site`: builds site/, or the folder that is named.
import { join, resolve } from "node:path";
import { build as bundle } from "esbuild";
import { build as buildPage } from "vite";
import { ROOT } from "../../build/src/workspace";
import { deadLinks } from "./dead-links";
import { writeManual } from "./manual";

const folder: string = resolve(process.argv[2] ?? join(ROOT, "site"));

const { pages, hasFaults } = await writeManual(folder);
await buildPage({
  root: join(ROOT, "tools/playground"),
  base: "./",
  define: { "import.meta.env.MANUAL_PAGES": JSON.stringify(pages) },
  logLevel: "error",
  build: { outDir: join(folder, "playground"), emptyOutDir: true },
});
await bundle({
  stdin: {
    contents: 'export * from "@vl/jobs"; export * from "@vl/browser";',
    resolveDir: join(ROOT, "tools/site"),
  },
  bundle: true,
  minify: true,
  format: "esm",
  outfile: join(folder, "vl.js"),
});

const dead: string[] = deadLinks(folder);
for (const link of dead) console.error(link);
if (dead.length > 0 || hasFaults) process.exitCode = 1;
else console.log(`The site is in ${folder}. Any static file server can serve it.`);
