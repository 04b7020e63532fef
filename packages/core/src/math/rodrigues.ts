// Between rotation vectors and rotation matrices. Matrices are row by row, as everywhere in vl.
import { reject } from "../errors";
import { checkMatrix } from "../matrix";
import { allocateCopy } from "../memory";
import type { Matrix, MatrixLike } from "../types";

type Doubles = Matrix<Float64Array<ArrayBuffer>>;

const TINY_ANGLE = 1e-6;

function tabulate(rows: number, cols: number, cell: (row: number, col: number) => number): Doubles {
  const cells = Array.from({ length: rows * cols }, (_, at) => cell(Math.floor(at / cols), at % cols));
  return { data: allocateCopy(Float64Array, cells), rows, cols };
}

/** Entry (i, j) of the matrix that takes the cross product with axis k. */
function cross(k: number, i: number, j: number): number {
  if (i === j || j === k || i === k) return 0;
  return i === (j + 1) % 3 ? 1 : -1;
}

/**
 * The rotation about `vector` by its length. `derivative` has ∂R[i][j] / ∂vector[k] in row 3i + j, column k.
 * @example const { rotation } = rodrigues([0, 0, Math.PI / 2]);
 */
export function rodrigues(vector: ArrayLike<number>): { rotation: Doubles; derivative: Doubles } {
  if (vector?.length !== 3 || !Array.from(vector).every(Number.isFinite))
    reject("INVALID_INPUT", "vector", "three finite numbers", vector);
  const angle = Math.hypot(vector[0], vector[1], vector[2]);
  if (angle < TINY_ANGLE) {
    return {
      rotation: tabulate(3, 3, (i, j) => Number(i === j)),
      derivative: tabulate(9, 3, (at, k) => cross(k, Math.floor(at / 3), at % 3)),
    };
  }
  const axis = Array.from(vector, (value) => value / angle);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const versine = 2 * Math.sin(angle / 2) ** 2;
  const skew = (of: number[], i: number, j: number): number =>
    of.reduce((sum, value, k) => sum + value * cross(k, i, j), 0);
  const rotation = tabulate(
    3,
    3,
    (i, j) => cos * Number(i === j) + sin * skew(axis, i, j) + versine * axis[i] * axis[j],
  );
  const derivative = tabulate(9, 3, (at, k) => {
    const i = Math.floor(at / 3);
    const j = at % 3;
    const turn = axis.map((value, index) => (Number(index === k) - axis[k] * value) / angle);
    const byAngle = cos * skew(axis, i, j) + sin * (axis[i] * axis[j] - Number(i === j));
    return axis[k] * byAngle + sin * skew(turn, i, j) + versine * (turn[i] * axis[j] + axis[i] * turn[j]);
  });
  return { rotation, derivative };
}

/** For a rotation by π the skew part vanishes, so the axis comes from the diagonal. Its largest component is positive. */
function halfTurnVector(r: ArrayLike<number>, angle: number, cos: number): number[] {
  const diagonal = [r[0], r[4], r[8]];
  const sizes = diagonal.map(
    (entry) => angle * Math.sqrt(Math.max(0, 1 + 2 * entry - r[0] - r[4] - r[8]) / (2 * (1 - cos))),
  );
  const largest = sizes.indexOf(Math.max(...sizes));
  return sizes.map((size, i) =>
    i !== largest && r[3 * i + largest] + r[3 * largest + i] < 0 ? -size : size,
  );
}

/**
 * The rotation vector of a 3 × 3 rotation, which is not checked to be one. `derivative` has
 * ∂vector[k] / ∂R[i][j] in row k, column 3i + j; for a rotation by π it is NaN.
 */
export function inverseRodrigues(rotation: MatrixLike<Float64Array | Float32Array>): {
  vector: Float64Array<ArrayBuffer>;
  derivative: Doubles;
} {
  const {
    data: r,
    rows,
    cols,
  } = checkMatrix<Float64Array | Float32Array>("rotation", rotation, [Float64Array, Float32Array]);
  if (rows !== 3 || cols !== 3 || !r.every(Number.isFinite))
    reject("INVALID_INPUT", "rotation", "3 × 3 and finite", `${rows} × ${cols}`);
  const cos = Math.max(-1, Math.min(1, (r[0] + r[4] + r[8] - 1) / 2));
  const angle = Math.acos(cos);
  const sin = Math.sin(angle);
  if (sin < TINY_ANGLE && cos < 0) {
    return {
      vector: allocateCopy(Float64Array, halfTurnVector(r, angle, cos)),
      derivative: tabulate(3, 9, () => Number.NaN),
    };
  }
  const gain = sin < TINY_ANGLE ? 0.5 : angle / (2 * sin);
  const byTrace = sin < TINY_ANGLE ? 0 : (angle * cos - sin) / (2 * angle * sin * sin);
  const vector = allocateCopy(
    Float64Array,
    [r[7] - r[5], r[2] - r[6], r[3] - r[1]].map((value) => gain * value),
  );
  const derivative = tabulate(3, 9, (k, at) =>
    at % 4 === 0 ? vector[k] * byTrace : gain * cross(k, Math.floor(at / 3), at % 3),
  );
  return { vector, derivative };
}
