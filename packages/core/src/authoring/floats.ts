// Float input for kernels that cannot take NaN, or values whose squares overflow.
import { kindOf, reject } from "../errors";
import { writeGray } from "../gray";
import type { Image, PolarField } from "../types";
import { checkArray, checkLength, checkObject, checkSize } from "../validate";

/** The largest sample that SIFT's float32 sums of squares can take. */
export const MAX_SAMPLE = 1e10;

/** Refuses a value that is NaN or beyond ±`limit`, naming its pixel. `data` starts at row `top`. */
export function checkSamples(
  name: string,
  data: ArrayLike<number>,
  width: number,
  limit: number,
  channels = 1,
  top = 0,
): void {
  for (let index = 0; index < data.length; index++) {
    if (Math.abs(data[index]) <= limit) continue;
    const pixel = Math.floor(index / channels);
    const wanted = limit < Number.MAX_VALUE ? `finite and within ±${limit.toExponential()}` : "finite";
    reject(
      "INVALID_INPUT",
      `${name} at x ${pixel % width}, y ${top + Math.floor(pixel / width)}`,
      wanted,
      data[index],
    );
  }
}

/** Writes a checked image as grey floats. */
export function writeGrayFloats(image: Required<Image>, target: Float32Array): void {
  writeGray(image, target);
  if (kindOf(image.data).startsWith("Float")) checkSamples("image.data", target, image.width, MAX_SAMPLE);
}

export function checkPolarField(field: PolarField): PolarField {
  checkObject("field", field, "{ modulus, angle, width, height }");
  const shape = [checkSize("field.width", field.width), checkSize("field.height", field.height)];
  for (const name of ["modulus", "angle"] as const) {
    checkArray(`field.${name}`, field[name], ["Float32Array"]);
    checkLength(`field.${name}`, field[name], shape);
  }
  return field;
}
