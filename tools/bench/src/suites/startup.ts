import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { formatSeconds, median } from "../measure";
import type { Report } from "../report";

const HERE: string = fileURLToPath(new URL(".", import.meta.url));
const ROWS = "{ data: image.data, rows: 64, cols: 16 }";

/** Each library's main function, and its arguments for a call on a 32×32 picture. */
const CALLS: Record<string, [name: string, values: string]> = {
  mser: ["mser", "image"],
  hog: ["hog", "image"],
  sift: ["sift", "image"],
  dsift: ["dsift", "image"],
  ikmeans: ["ikmeans", `${ROWS}, { k: 4 }`],
  hikmeans: ["hikmeans", `${ROWS}, { k: 4, depth: 2 }`],
  aib: ["aib", "{ data: new Uint32Array(image.data), rows: 64, cols: 16 }"],
  kdtree: ["kdforest", ROWS],
  geometry: ["fitHomography", "...Array(2).fill({ data: new Float64Array(image.data), rows: 64, cols: 16 })"],
  quickshift: ["superpixels", "image"],
  search: [
    "search",
    'searchIndex([{ id: "a", words: new Uint32Array(image.data) }]), { words: Uint32Array.of(1, 4) }',
  ],
  kmeans: ["kmeans", `${ROWS}, { k: 4 }`],
  gmm: ["gmm", `${ROWS}, { k: 4, maxIterations: 2 }`],
  pca: ["pca", `${ROWS}, { components: 4 }`],
  slic: ["segmentImage", "image"],
  covdet: ["covdet", "image"],
  lbp: ["lbp", "image, { cellSize: 8 }"],
  liop: ["liop", "[image.data.subarray(0, 961)]"],
  svm: ["svm", `${ROWS}, Array.from({ length: 64 }, (_, row) => row % 2)`],
};

/** What a page imports for each job, on workers. */
const JOBS: Record<string, string> = {
  Align: "alignImagesAsync, alignedImage",
  "Search, with indexing": "photoCollectionAsync, searchPhotosAsync",
  "Detect, with training": "trainDetectorAsync, hogDetectAsync",
  "Detect, with a saved model": "decodeHogDetector, hogDetectAsync",
  "Classify, with training": "trainClassifierAsync, classifyImageAsync",
  Segment: "segmentImageAsync",
};

function gzippedBytes(library: string, name: string): number {
  const contents = `export { ${name} } from "@vl/${library}";`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: HERE },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length;
}

/** How much longer the first call of a new process takes than its second. */
function firstCallSeconds(library: string, name: string, values: string): number {
  const program = `import * as library from "@vl/${library}";
    Object.assign(globalThis, library);
    const image = { data: Uint8Array.from({ length: 1024 }, (_, i) => (i * i) % 251), width: 32, height: 32 };
    const time = () => { const start = performance.now(); ${name}(${values}); return performance.now() - start; };
    console.log((time() - time()) / 1000);`;
  const runs = Array.from({ length: 9 }, () =>
    execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: HERE, encoding: "utf8" }),
  );
  return median(runs.map(Number.parseFloat));
}

export async function run(report: Report): Promise<void> {
  for (const [job, names] of Object.entries(JOBS))
    report.figure(job, `${(gzippedBytes("jobs", names) / 1000).toFixed(0)} kB gzipped`);
  for (const [library, [name, values]] of Object.entries(CALLS)) {
    const size = `${(gzippedBytes(library, name) / 1000).toFixed(1)} kB gzipped`;
    report.figure(
      `\`${name}\``,
      `${size}; the first call adds ${formatSeconds(firstCallSeconds(library, name, values))}`,
    );
  }
}
