import { Random } from "@vl/core";
import {
  convolveColumns,
  distanceTransform,
  gradient,
  integralImage,
  polarGradient,
  smooth,
  triangularFilter,
} from "@vl/core/image";
import {
  inverseRodrigues,
  pairwiseDistances,
  pairwiseKernels,
  rodrigues,
  vectorDistance,
} from "@vl/core/math";
import { maxDifference } from "@vl/fixtures";
import fc from "fast-check";
import koffi from "koffi";
import { describe, expect, test } from "vitest";
import { native } from "../src/native";

const between = (min, max) => fc.integer({ min, max });
const values = (Type, length, seed) => {
  const random = new Random(seed);
  return Type.from({ length }, () => (random.index(5) ? random.res53() : 0));
};

describe.each([
  ["f", "float", Float32Array, 2 ** -23, 1e-5],
  ["d", "double", Float64Array, 2 ** -52, 1e-13],
])("_%s", (suffix, c, Type, epsilon, tolerance) => {
  const images = fc
    .tuple(between(2, 45), between(2, 30), fc.nat())
    .map(([width, height, seed]) => ({ data: values(Type, width * height, seed), width, height }));
  const sizes = (count) => Array(count).fill("size_t").join(", ");

  test("smoothing, the integral image and both gradients are equal to the bit", () => {
    const deviation = fc.constantFrom(0, 0.4, 1.6, 7);
    const property = fc.property(images, deviation, deviation, (image, sigmaX, sigmaY) => {
      const { data, width, height } = image;
      const [first, second] = [data.slice(), data.slice()];
      native(`void vl_imsmooth_${suffix}(${c} *, size_t, ${c} *, ${sizes(3)}, double, double)`)(
        first,
        width,
        data,
        width,
        height,
        width,
        sigmaX,
        sigmaY,
      );
      // The two exponentials may differ in the last bit of a double.
      expect(maxDifference(smooth(image, [sigmaX, sigmaY]).data, first)).toBeLessThanOrEqual(
        suffix === "d" ? 2 * epsilon : 0,
      );
      native(`void vl_imintegral_${suffix}(${c} *, size_t, ${c} *, ${sizes(3)})`)(
        first,
        width,
        data,
        width,
        height,
        width,
      );
      expect(integralImage(image).data).toEqual(first);
      native(`void vl_imgradient_${suffix}(${c} *, ${c} *, ${sizes(2)}, ${c} *, ${sizes(3)})`)(
        first,
        second,
        1,
        width,
        data,
        width,
        height,
        width,
      );
      expect([gradient(image).x.data, gradient(image).y.data]).toEqual([first, second]);
      native(`void vl_imgradient_polar_${suffix}(${c} *, ${c} *, ${sizes(2)}, ${c} *, ${sizes(3)})`)(
        first,
        second,
        1,
        width,
        data,
        width,
        height,
        width,
      );
      expect(polarGradient(image)).toMatchObject({
        modulus: Float32Array.from(first),
        angle: Float32Array.from(second),
      });
    });
    fc.assert(property);
  });

  test("convolution is equal to the bit, and the triangular filter close", () => {
    const options = fc.record({
      step: between(1, 3),
      padding: fc.constantFrom("zero", "nearest"),
      transpose: fc.boolean(),
    });
    const property = fc.property(
      images,
      between(-6, 0),
      between(0, 6),
      between(1, 35),
      options,
      (image, first, last, size, options) => {
        const { data, width, height } = image;
        const taps = values(Type, last - first + 1, size);
        const ours = convolveColumns(image, taps, { ...options, first });
        const theirs = ours.data.map(() => 0);
        const flags = Number(options.padding === "nearest") + 4 * Number(options.transpose);
        native(
          `void vl_imconvcol_v${suffix}(${c} *, size_t, ${c} *, ${sizes(3)}, ${c} *, int64_t, int64_t, int, unsigned int)`,
        )(theirs, ours.width, data, width, height, width, taps, first, last, options.step, flags);
        expect(ours.data).toEqual(theirs);
        native(`void vl_imconvcoltri_${suffix}(${c} *, size_t, ${c} *, ${sizes(5)}, unsigned int)`)(
          theirs,
          ours.width,
          data,
          width,
          height,
          width,
          size,
          options.step,
          flags,
        );
        expect(maxDifference(triangularFilter(image, size, options).data, theirs)).toBeLessThan(
          (height + size) * epsilon,
        );
      },
    );
    fc.assert(property);
  });

  test("the distance transform agrees", () => {
    const transform = native(
      `void vl_image_distance_transform_${suffix}(${c} *, ${sizes(4)}, ${c} *, uint64_t *, ${c}, ${c})`,
    );
    const property = fc.property(
      images,
      fc.constantFrom(2 ** -7, 0.125),
      fc.constantFrom(0, 0.375, -1),
      (image, weight, offset) => {
        const { width, height } = image;
        const data = image.data.map((value, i) => value + 1 / (i + 3));
        const [costs, labels] = [data.slice(), BigUint64Array.from(data, (_, i) => BigInt(i))];
        transform(costs, width, height, 1, width, costs, labels, weight, offset);
        transform(costs, height, width, width, 1, costs, labels, weight, offset);
        const ours = distanceTransform({ ...image, data }, { weight, offset });
        expect(maxDifference(ours.data, costs)).toBeLessThan(tolerance);
        expect(ours.sources.filter((source, i) => source !== Number(labels[i])).length).toBeLessThanOrEqual(
          suffix === "d" ? 0 : 1,
        );
      },
    );
    fc.assert(property);
  });

  test("distances and kernels agree", () => {
    const [p, q] = [3, 4].map((rows) => ({ data: values(Type, rows * 13, rows), rows, cols: 13 }));
    const allPairs = (code) => {
      const result = new Type(12);
      const compare = native(`void *vl_get_vector_comparison_function_${suffix}(int)`)(code);
      native(
        `void vl_eval_vector_comparison_on_all_pairs_${suffix}(${c} *, size_t, ${c} *, size_t, ${c} *, size_t, void *)`,
      )(result, 13, p.data, 3, q.data, 4, compare);
      return result;
    };
    for (const [code, metric] of ["l1", "squared-l2", "chi2", "hellinger", "jensen-shannon"].entries()) {
      expect(maxDifference(pairwiseDistances(q, p, { metric }).data, allPairs(code))).toBeLessThan(tolerance);
      expect(
        maxDifference(
          pairwiseKernels(q, p, { kernel: metric.replace("squared-", "") }).data,
          allPairs(code + 6),
        ),
      ).toBeLessThan(tolerance);
    }
    const [u, v, weights] = [1, 2, 3].map((seed) => values(Type, 13, seed));
    const mahalanobis = native(`void *vl_get_vector_3_comparison_function_${suffix}(int)`)(5);
    const theirs = koffi.call(
      mahalanobis,
      koffi.proto(`${c} Mahalanobis${suffix}(size_t, ${c} *, ${c} *, ${c} *)`),
      13,
      u,
      v,
      weights,
    );
    expect(Math.abs(vectorDistance(u, v, { weights }) - theirs)).toBeLessThan(tolerance);
  });
});

test("Rodrigues and its inverse agree, with their derivatives", () => {
  const component = between(-160, 160).map((hundredths) => hundredths / 100);
  const turned = (at) => 3 * (at % 3) + Math.floor(at / 3);
  const property = fc.property(
    fc.tuple(component, component, component).filter((vector) => Math.hypot(...vector) > 0.05),
    (vector) => {
      const [rotation, back, derivative] = [9, 3, 27].map((length) => new Float64Array(length));
      const ours = rodrigues(vector);
      native("void vl_rodrigues(double *, double *, double *)")(
        rotation,
        derivative,
        Float64Array.from(vector),
      );
      expect(
        maxDifference(
          ours.rotation.data,
          rotation.map((_, at) => rotation[turned(at)]),
        ),
      ).toBeLessThan(1e-12);
      expect(
        maxDifference(
          ours.derivative.data,
          derivative.map((_, at) => derivative[turned(Math.floor(at / 3)) + 9 * (at % 3)]),
        ),
      ).toBeLessThan(1e-12);
      native("void vl_irodrigues(double *, double *, double *)")(back, derivative, rotation);
      const inverse = inverseRodrigues(ours.rotation);
      expect(maxDifference(inverse.vector, back)).toBeLessThan(1e-12);
      expect(
        maxDifference(
          inverse.derivative.data,
          derivative.map((_, at) => derivative[Math.floor(at / 9) + 3 * turned(at % 9)]),
        ),
      ).toBeLessThan(1e-12);
    },
  );
  fc.assert(property);
});
