import { checkSamples, MAX_SAMPLE } from "../authoring/floats";
import { differentiate, filterKernel } from "../generated/kernel";
import { writeGray } from "../gray";
import type { Image, PolarField, Samples } from "../types";
import { checkImage } from "../validate";
import { checkFloatInput, type FloatImage, floatImage, reserveFloats } from "./input";

/** Half the central differences of each channel, one-sided at the edges. */
export function gradient<T extends Samples>(image: Image<T>): { x: FloatImage<T>; y: FloatImage<T> } {
  const { data, width, height, channels, isDouble, Type } = checkFloatInput(image);
  return filterKernel.run(`gradient on ${width} × ${height} pixels`, (arena) => {
    const source = reserveFloats(arena, Type, data.length, data);
    const xs = reserveFloats(arena, Type, data.length);
    const ys = reserveFloats(arena, Type, data.length);
    differentiate(arena, { isDouble, source, width, height, channels, xs, ys });
    const imageAt = (address: number): ReturnType<typeof floatImage<T>> =>
      floatImage<T>(arena.take(Type, address, data.length), width, height, channels);
    const x = imageAt(xs);
    const y = imageAt(ys);
    return { x, y };
  });
}

/**
 * The gradient of the grey image as lengths and as angles from 0 to 2π, in VLFeat's approximation: within
 * 0.0063 radians. It fits `hogFromPolar` and `describeSiftFromPolar`.
 */
export function polarGradient(image: Image): PolarField {
  const { isDouble, Type, ...checked } = checkFloatInput(checkImage("image", image));
  const { width, height } = checked;
  const pixels = width * height;
  return filterKernel.run(`polarGradient on ${width} × ${height} pixels`, (arena) => {
    const source = reserveFloats(arena, Type, pixels);
    const xs = reserveFloats(arena, Type, pixels);
    const ys = reserveFloats(arena, Type, pixels);
    writeGray(checked, arena.view(Type, source, pixels));
    checkSamples("image.data", arena.view(Type, source, pixels), width, MAX_SAMPLE);
    differentiate(arena, { isDouble, source, width, height, channels: 1, xs, ys });
    arena.exports.toPolar(isDouble, xs, ys, pixels);
    return {
      modulus: arena.take(Float32Array, xs, pixels),
      angle: arena.take(Float32Array, ys, pixels),
      width,
      height,
    };
  });
}
