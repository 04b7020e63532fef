import { asUnitFloats, grayPhoto, tileImage } from "@vl/fixtures";

export const image = asUnitFloats(tileImage(await grayPhoto("camera.png"), 56, 45, 230, 130));

const methods = [
  "dog",
  "hessian",
  "hessian-laplace",
  "harris-laplace",
  "multiscale-hessian",
  "multiscale-harris",
];
export const cases = Object.fromEntries(
  methods.map((method) => [method, { method, affine: true, orientation: true }]),
);
