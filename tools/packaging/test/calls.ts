// For each package: its main function, a call of it on `image` that is valid JavaScript and TypeScript, and what
// else that call imports.
const ROWS = "{ data: new Uint8Array(image.data), rows: image.data.length / 16, cols: 16 }";
const POINTS = "{ data: Float64Array.from(image.data.subarray(0, 60)), rows: 30, cols: 2 }";
const WORDS = "{ words: Uint32Array.from(image.data.subarray(0, 50)) }";

export const CALLS = {
  core: ["toGray", "toGray(image)"],
  mser: ["mser", "mser(image)"],
  hog: ["hog", "hog(image)"],
  sift: ["sift", "sift(image)"],
  dsift: ["dsift", "dsift(image, { step: 9 })"],
  ikmeans: ["ikmeans", `ikmeans(${ROWS}, { k: 40 })`],
  hikmeans: ["hikmeans", `hikmeans(${ROWS}, { k: 3, depth: 2 })`],
  aib: ["aib", "aib({ data: Uint32Array.from(image.data.subarray(0, 600)), rows: 100, cols: 6 })"],
  kdtree: ["kdforest", `kdforest(${ROWS}, { trees: 2 })`],
  geometry: ["fitHomography", `fitHomography(${POINTS}, ${POINTS})`],
  quickshift: ["quickshift", "quickshift(image, { kernelSize: 2 })"],
  search: [
    "search",
    `search(searchIndex([{ id: "a", ...${WORDS} }, { id: "b", words: Uint32Array.of(7) }]), ${WORDS})`,
    "searchIndex",
  ],
  svm: ["svm", `svm(${ROWS}, image.data.subarray(0, 256).map((value) => value % 2), { maxEpochs: 5 })`],
  kmeans: ["kmeans", `kmeans(${ROWS}, { k: 9 })`],
  gmm: ["gmm", `gmm(${ROWS}, { k: 3, maxIterations: 2 })`],
  pca: ["pca", `pca(${ROWS}, { components: 3 })`],
  slic: ["segmentImage", "segmentImage(image, { count: 20 })"],
  covdet: ["covdet", "covdet(image, { affine: true })"],
  lbp: ["lbp", "lbp(image, { cellSize: 16 })"],
  liop: ["liop", "liop([image.data.subarray(0, 1681)])"],
  jobs: ["alignImages", "alignImages(image, image)"],
};

export const IMPORTABLE = Object.keys(CALLS);
export const LIBRARIES = IMPORTABLE.filter((name) => name !== "jobs");

const IMAGE =
  "const image = { data: Uint8Array.from({ length: 4096 }, (_, i) => (7 * ((i >> 8) * 16 + ((i >> 2) & 15)) ** 3 + (i % 7)) % 251), width: 64, height: 64 };";

/** A program that prints the library's result. */
export function programFor(library, syntax = "import", scope = "@vl") {
  const [main, call, ...others] = CALLS[library];
  const names = [main, ...others].join(", ");
  const load =
    syntax === "import"
      ? `import { ${names} } from "${scope}/${library}";`
      : `const { ${names} } = require("${scope}/${library}");`;
  return `${load}\n${IMAGE}\nconsole.log(JSON.stringify(${call}));\n`;
}

/** The packages for one host. Their programs are valid as ESM and CJS, and as JavaScript and TypeScript. */
export const HOSTED = ["node", "browser"];

/** A program that reads a file with each of @vl/node's decoders, and prints their widths. */
export function readingProgram(paths, syntax = "import", scope = "@vl") {
  const load =
    syntax === "import"
      ? `import { readImage } from "${scope}/node";`
      : `const { readImage } = require("${scope}/node");`;
  return `${load}
Promise.all(${JSON.stringify(paths)}.map((path) => readImage(path))).then((all) => console.log(all.map(({ width }) => width).join()));\n`;
}
