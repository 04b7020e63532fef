import type { Matrix } from "@vl/core";
import {
  allocate,
  checkMemory,
  checkOptionNames,
  choiceOption,
  integerOption,
  numberOption,
} from "@vl/core/authoring";
import { checkData, rejectData } from "./data";
import { mapKernel, mapValues } from "./generated/kernel";
import type { KernelMapOptions, SvmData } from "./types";

const BAND_FLOATS = 32768;

interface Signature {
  spectrum(t: number): number;
  period(order: number): number;
}

/** From Vedaldi and Zisserman 2012. */
const SIGNATURES: Record<Exclude<KernelMapOptions["kernel"], "hellinger">, Signature> = {
  chi2: { spectrum: (t) => 1 / Math.cosh(Math.PI * t), period: (n) => 5.86 * Math.sqrt(n) + 3.65 },
  l1: { spectrum: (t) => 2 / (Math.PI * (1 + 4 * t * t)), period: (n) => 2.38 * Math.log(n + 0.8) + 5.6 },
  "jensen-shannon": {
    spectrum: (t) => 2 / (Math.cosh(Math.PI * t) * Math.log(4) * (1 + 4 * t * t)),
    period: (n) => 6.64 * Math.sqrt(n) + 7.24,
  },
};

/** The period, and the factor of each frequency. */
function readMap(options: KernelMapOptions): { period: number; gains: Float32Array } {
  checkOptionNames(options, ["kernel", "order", "period"]);
  const kernel = choiceOption("kernel", options.kernel, ["chi2", "l1", "jensen-shannon", "hellinger"]);
  const order = integerOption("order", options.order ?? 1, 0, 100);
  if (options.period !== undefined) numberOption("period", options.period, 0.01, 1e6);
  if (kernel === "hellinger") return { period: 1, gains: Float32Array.of(1) };
  const { period = SIGNATURES[kernel].period(order) } = options;
  const step = (2 * Math.PI) / period;
  const gain = (j: number): number =>
    Math.sqrt((j > 0 ? 2 : 1) * step * SIGNATURES[kernel].spectrum(j * step));
  return { period, gains: Float32Array.from({ length: order + 1 }, (_, j) => gain(j)) };
}

/**
 * Expands each value so that dot products of the new rows approximate an additive kernel of the old.
 * @example svm(kernelMap(histograms, { kernel: "chi2" }), labels);
 */
export function kernelMap(data: SvmData, options: KernelMapOptions): Matrix<Float32Array<ArrayBuffer>> {
  const matrix = checkData(data);
  const { period, gains } = readMap(options);
  const order = gains.length - 1;
  const width = 2 * order + 1;
  const job = `kernelMap on ${matrix.rows} × ${matrix.cols} values`;
  checkMemory(job, 4 * width * matrix.data.length);
  const result = allocate(Float32Array, width * matrix.data.length);
  mapKernel.run(job, (arena) => {
    const most = 4 * Math.ceil(BAND_FLOATS / width / 4);
    const band = {
      gains: arena.put(gains),
      values: arena.reserve(4 * most),
      mapped: arena.reserve(4 * most * width),
    };
    for (let first = 0; first < matrix.data.length; first += most) {
      const part = matrix.data.subarray(first, first + most);
      arena.view(Float32Array, band.values, most).fill(0, part.length).set(part);
      if (!mapValues(arena, { ...band, count: part.length, order, period })) rejectData(matrix);
      result.set(arena.view(Float32Array, band.mapped, part.length * width), first * width);
    }
  });
  return { data: result, rows: matrix.rows, cols: matrix.cols * width };
}
