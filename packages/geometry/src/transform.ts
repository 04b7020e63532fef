import { type Matrix, VlError } from "@vl/core";
import { allocate, allocateCopy, checkFiniteCells, checkMatrix } from "@vl/core/authoring";
import { type Nine, product, transformOf } from "./matrix";
import { checkPoints } from "./points";
import type { Points, Transform, TransformLike } from "./types";

function checkTransform(name: string, matrix: TransformLike): Nine {
  const checked = checkMatrix<Float64Array | Float32Array>(name, matrix, [Float64Array, Float32Array]);
  if (checked.rows !== 3 || checked.cols !== 3)
    throw new VlError("INVALID_INPUT", `${name} must be 3 × 3; got ${checked.rows} × ${checked.cols}.`);
  checkFiniteCells(name, checked, 1e100);
  return checked.data;
}

/** The inverse of a matrix that has one. */
export function inverseOf(matrix: TransformLike): number[] {
  const [a, b, c, d, e, f, g, h, i] = Array.from(checkTransform("matrix", matrix));
  const terms = [e * i * a, -f * h * a, f * g * b, -d * i * b, d * h * c, -e * g * c];
  const determinant = terms.reduce((sum, term) => sum + term);
  // Against its own terms, so that neither units nor a distant origin matter.
  if (!(Math.abs(determinant) > 1e-14 * Math.max(...terms.map(Math.abs))))
    throw new VlError("INVALID_INPUT", "matrix is singular: it flattens the plane, and so has no inverse.");
  const adjugate = [
    ...[e * i - f * h, h * c - i * b, b * f - c * e],
    ...[f * g - d * i, i * a - g * c, c * d - a * f],
    ...[d * h - e * g, g * b - h * a, a * e - b * d],
  ];
  // Adding 0 makes −0 into 0.
  return adjugate.map((cofactor) => cofactor / determinant + 0);
}

/** The transform that undoes `matrix`: their product is the identity. */
export function invertTransform(matrix: TransformLike): Transform {
  return { data: allocateCopy(Float64Array, inverseOf(matrix)), rows: 3, cols: 3 };
}

/** The transform that does `first`, and then each of the others in turn. */
export function composeTransforms(first: TransformLike, ...others: TransformLike[]): Transform {
  const all = [first, ...others].map((matrix, index) =>
    Array.from(checkTransform(`matrix ${index}`, matrix)),
  );
  return transformOf(all.reduce((done, next) => product(next, done)));
}

/**
 * Where `matrix` takes each point, as x and y. One on a homography's horizon goes to infinity.
 * @example const corners = transformPoints(fit.matrix, [[0, 0], [width, 0], [width, height], [0, height]]);
 */
export function transformPoints(matrix: TransformLike, points: Points): Matrix<Float64Array<ArrayBuffer>> {
  inverseOf(matrix);
  const m = checkTransform("matrix", matrix);
  const { data, rows, cols } = checkPoints("points", points);
  const mapped = allocate(Float64Array, 2 * rows);
  for (let row = 0; row < rows; row++) {
    const x = data[row * cols];
    const y = data[row * cols + 1];
    const w = m[6] * x + m[7] * y + m[8];
    mapped[2 * row] = (m[0] * x + m[1] * y + m[2]) / w;
    mapped[2 * row + 1] = (m[3] * x + m[4] * y + m[5]) / w;
  }
  return { data: mapped, rows, cols: 2 };
}
