// Frames, and the algebra of their 2 × 2 matrices.
import { lengthOf } from "@vl/core/authoring";

export interface Shape {
  a11: number;
  a12: number;
  a21: number;
  a22: number;
}

export interface Frame {
  x: number;
  y: number;
  shape: Shape;
  peakScore: number;
}

/** A shape as U × diag(long, short) × Vᵀ, where U is a rotation, and V one or a reflection. */
export interface Axes {
  long: number;
  short: number;
  u: Shape;
  v: Shape;
}

export function scaling(across: number, down: number = across): Shape {
  return { a11: across, a12: 0, a21: 0, a22: down };
}

export function rotation(cos: number, sin: number): Shape {
  return { a11: cos, a12: -sin, a21: sin, a22: cos };
}

export function product(a: Shape, b: Shape): Shape {
  return {
    a11: a.a11 * b.a11 + a.a12 * b.a21,
    a12: a.a11 * b.a12 + a.a12 * b.a22,
    a21: a.a21 * b.a11 + a.a22 * b.a21,
    a22: a.a21 * b.a12 + a.a22 * b.a22,
  };
}

export function determinantOf({ a11, a12, a21, a22 }: Shape): number {
  return a11 * a22 - a12 * a21;
}

/** VLFeat holds frames as 32-bit floats between its stages. Adding 0 turns −0 into 0. */
export function rounded({ a11, a12, a21, a22 }: Shape): Shape {
  const round = (value: number): number => Math.fround(value) + 0;
  return { a11: round(a11), a12: round(a12), a21: round(a21), a22: round(a22) };
}

/** The signs of U and V are VLFeat's, on which the order of a frame's orientations depends. */
export function axesOf(shape: Shape): Axes {
  const { a11, a12, a21, a22 } = shape;
  const determinant = determinantOf(shape);
  const first = a11 * a11 + a21 * a21;
  const second = a12 * a12 + a22 * a22;
  const mixed = a11 * a12 + a21 * a22;
  const half = (first - second) / 2;
  const spread = Math.sqrt(half * half + mixed * mixed);
  const long = Math.sqrt((first + second) / 2 + spread);
  // The direction that the shape stretches most, by the formula that does not cancel.
  const x = spread === 0 ? 1 : half >= 0 ? half + spread : mixed;
  const y = half >= 0 ? mixed : spread - half;
  const sign = Math.sign(first >= determinant ? x : y) || 1;
  const length = sign * Math.sqrt(x * x + y * y);
  const turn = rotation(x / length, y / length);
  const stretched = product(shape, turn);
  return {
    long,
    short: Math.abs(determinant) / long,
    u: rotation(stretched.a11 / long, stretched.a21 / long),
    v: determinant < 0 ? product(turn, scaling(1, -1)) : turn,
  };
}

/** The shape with the same ellipse that keeps vertical lines vertical. */
export function upright(shape: Shape): Shape {
  const a11 = lengthOf(shape.a11, shape.a12);
  const a21 = (shape.a11 * shape.a21 + shape.a12 * shape.a22) / a11;
  return { a11, a12: 0, a21, a22: Math.abs(determinantOf(shape)) / a11 };
}

export function reshaped({ x, y, peakScore }: Frame, shape: Shape): Frame {
  return { x, y, shape: rounded(shape), peakScore };
}

/** Each frame's first variant takes its place, and the others follow the whole list. One with none is dropped. */
export function withVariants(frames: Frame[], shapesOf: (frame: Frame) => Shape[]): Frame[] {
  const firsts: Frame[] = [];
  const others: Frame[] = [];
  for (const frame of frames)
    for (const [index, shape] of shapesOf(frame).entries())
      (index === 0 ? firsts : others).push(reshaped(frame, shape));
  return firsts.concat(others);
}
