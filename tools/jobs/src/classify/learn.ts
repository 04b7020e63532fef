// From the photos' Fisher vectors to calibrated weights. Cross-validation chooses whether mirror images count
// alike, and how much colour does.
import type { Matrix } from "@vl/core";
import { dotProducts, rowListOf } from "@vl/core/authoring/dense";
import { type Calibration, calibrate } from "./calibrate";
import { type Regression, solveRidge, timesGram } from "./ridge";

export interface Lesson {
  /** Of each photo: its `vectorsOf`, its class, and the fold that holds it out. */
  encodings: Float32Array[][];
  classes: number[];
  folds: number[];
  /** The photos in each class. */
  sizes: number[];
  shapeLength: number;
}

interface Trial extends Calibration {
  colorWeight: number;
  accuracy: number;
}

export const FOLDS = 5;
// Beside 1 for shape, in the Gram matrix. The first suits most sets.
const COLOR_WEIGHTS = [0.25, 0.06, 1];
// Choosing costs this product, with the photos squared; past it, the first weight stands.
const MOST_WORK_FOR_CHOOSING = 2e8;
const DIMENSIONS_AT_ONCE = 256;

function regressionsOn({ classes, sizes }: Lesson, takesPart: Uint8Array): Regression[] {
  return sizes.map((_, label) => ({
    targets: Float32Array.from(classes, (own) => Number(own === label)),
    takesPart,
  }));
}

function heldOutScores(lesson: Lesson, gram: Float32Array[]): number[][] {
  const { folds, sizes } = lesson;
  const regressions = Array.from({ length: FOLDS }, (_, fold) =>
    regressionsOn(
      lesson,
      Uint8Array.from(folds, (own) => Number(own !== fold)),
    ),
  );
  const fitted = timesGram(solveRidge(gram, regressions.flat()), gram);
  return folds.map((fold, photo) => sizes.map((_, label) => fitted[fold * sizes.length + label][photo]));
}

function crossValidate(lesson: Lesson, gram: Float32Array[], colorWeight: number): Trial {
  const scores = heldOutScores(lesson, gram);
  const { gains, loss } = calibrate(scores, lesson.classes, lesson.sizes);
  const predicted = scores.map((row) =>
    row.reduce((best, score, label) => (score * gains[label] > row[best] * gains[best] ? label : best), 0),
  );
  const right = lesson.classes.filter((own, photo) => own === predicted[photo]).length;
  return { gains, loss, colorWeight, accuracy: right / scores.length };
}

/** Gives the Gram matrix for a weight of colour. Each call overwrites the last one's. */
function gramMixer(vectors: Float32Array[], shapeLength: number): (colorWeight: number) => Float32Array[] {
  const shapes = vectors.map((vector) => vector.subarray(0, shapeLength));
  const colors = vectors.map((vector) => vector.subarray(shapeLength));
  const mixed = dotProducts(shapes, shapes);
  const ofColor = dotProducts(colors, colors).data;
  let current = 0;
  return (colorWeight) => {
    for (let at = 0; at < ofColor.length; at++) mixed.data[at] += (colorWeight - current) * ofColor[at];
    current = colorWeight;
    return rowListOf(mixed) as Float32Array[];
  };
}

function weightsFrom(
  vectors: Float32Array[],
  shapeLength: number,
  solutions: Float32Array[],
  { gains, colorWeight }: Trial,
): Matrix<Float32Array> {
  const cols = vectors[0].length;
  const data = new Float32Array(solutions.length * cols);
  const columns = Array.from({ length: DIMENSIONS_AT_ONCE }, () => new Float32Array(vectors.length));
  for (let first = 0; first < cols; first += DIMENSIONS_AT_ONCE) {
    const count = Math.min(DIMENSIONS_AT_ONCE, cols - first);
    for (const [photo, vector] of vectors.entries())
      for (let col = 0; col < count; col++) columns[col][photo] = vector[first + col];
    const sums = dotProducts(solutions, columns).data;
    for (const [label, gain] of gains.entries())
      for (let col = 0; col < count; col++)
        data[label * cols + first + col] =
          gain * sums[label * DIMENSIONS_AT_ONCE + col] * (first + col < shapeLength ? 1 : colorWeight);
  }
  return { data, rows: solutions.length, cols };
}

function leastLoss<Each extends { loss: number }>(all: Each[]): Each {
  return all.reduce((best, each) => (each.loss < best.loss ? each : best));
}

export function learn(lesson: Lesson): { weights: Matrix<Float32Array>; mirror: boolean; accuracy: number } {
  const { encodings, shapeLength, sizes } = lesson;
  const [usualWeight, ...otherWeights] = COLOR_WEIGHTS;
  const ways = encodings[0].map((_, way) => {
    const vectors = encodings.map((ofPhoto) => ofPhoto[way]);
    const gramFor = gramMixer(vectors, shapeLength);
    return { ...crossValidate(lesson, gramFor(usualWeight), usualWeight), vectors, gramFor, mirror: way > 0 };
  });
  const { vectors, gramFor, mirror, ...usual } = leastLoss(ways);
  const mayChoose = vectors.length ** 2 * sizes.length <= MOST_WORK_FOR_CHOOSING;
  const others = mayChoose
    ? otherWeights.map((weight) => crossValidate(lesson, gramFor(weight), weight))
    : [];
  const best = leastLoss([usual, ...others]);
  const solutions = solveRidge(
    gramFor(best.colorWeight),
    regressionsOn(lesson, new Uint8Array(vectors.length).fill(1)),
  );
  return { weights: weightsFrom(vectors, shapeLength, solutions, best), mirror, accuracy: best.accuracy };
}
