// One class against the rest, by least squares with a ridge: a linear SVM with the squared loss. There are fewer
// photos than dimensions, so it is solved on their Gram matrix, by conjugate gradients for all classes at once.
import { dotProducts, rowListOf } from "@vl/core/authoring/dense";

const RIDGE = 0.1;
const MOST_STEPS = 200;
// Of the residual's squared length at the start.
const TOLERANCE = 1e-4;

/** One class, on the photos that `takesPart`. */
export interface Regression {
  targets: Float32Array;
  takesPart: Uint8Array;
}

interface Search {
  takesPart: Uint8Array;
  solution: Float32Array;
  residual: Float32Array;
  direction: Float32Array;
  error: number;
  enough: number;
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function begin({ targets, takesPart }: Regression): Search {
  const residual = targets.map((target, at) => target * takesPart[at]);
  const error = dot(residual, residual);
  return {
    takesPart,
    solution: new Float32Array(targets.length),
    residual,
    direction: residual.slice(),
    error,
    enough: TOLERANCE * error,
  };
}

/** `image` is the Gram matrix times the direction. */
function advance(search: Search, image: Float32Array): void {
  const { takesPart, solution, residual, direction, error } = search;
  for (let at = 0; at < image.length; at++) image[at] = takesPart[at] * image[at] + RIDGE * direction[at];
  const stride = error / dot(direction, image);
  for (let at = 0; at < image.length; at++) {
    solution[at] += stride * direction[at];
    residual[at] -= stride * image[at];
  }
  search.error = dot(residual, residual);
  for (let at = 0; at < image.length; at++)
    direction[at] = residual[at] + (search.error / error) * direction[at];
}

export function timesGram(vectors: Float32Array[], gram: Float32Array[]): Float32Array[] {
  return rowListOf(dotProducts(vectors, gram)) as Float32Array[];
}

/** For each regression, how much each photo's vector contributes to its weights. */
export function solveRidge(gram: Float32Array[], regressions: Regression[]): Float32Array[] {
  const searches = regressions.map(begin);
  for (let step = 0; step < MOST_STEPS; step++) {
    const open = searches.filter(({ error, enough }) => error > enough);
    if (open.length === 0) break;
    const images = timesGram(
      open.map(({ direction }) => direction),
      gram,
    );
    for (const [at, search] of open.entries()) advance(search, images[at]);
  }
  return searches.map(({ solution }) => solution);
}
