// For each library: its main function, and a call of it on `image` that is valid JavaScript and TypeScript.
const ROWS = "{ data: new Uint8Array(image.data), rows: image.data.length / 16, cols: 16 }";
const POINTS = "{ data: Float64Array.from(image.data.subarray(0, 60)), rows: 30, cols: 2 }";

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
};

export const LIBRARIES = Object.keys(CALLS);

const IMAGE =
  "const image = { data: Uint8Array.from({ length: 4096 }, (_, i) => (i * i) % 251), width: 64, height: 64 };";

/** A program that prints the library's result. */
export function programFor(library, syntax = "import", scope = "@vl") {
  const [name, call] = CALLS[library];
  const load =
    syntax === "import"
      ? `import { ${name} } from "${scope}/${library}";`
      : `const { ${name} } = require("${scope}/${library}");`;
  return `${load}\n${IMAGE}\nconsole.log(JSON.stringify(${call}));\n`;
}
