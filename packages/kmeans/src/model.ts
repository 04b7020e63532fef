import type { Matrix } from "@vl/core";
import {
  type Bytes,
  checkMatrix,
  checkObject,
  checkSize,
  choiceOption,
  type ModelFormat,
  ModelReader,
  writeModel,
} from "@vl/core/authoring";
import { checkWithinRange, type Floats, floatTypeOfSize, type Metric } from "@vl/core/authoring/dense";
import type { KmeansModel } from "./types";

export const METRICS = ["l2", "l1"] as const;
const FORMAT: ModelFormat = { kind: "kmeans", version: 1, sizeCount: 4 };

export function checkModel(model: KmeansModel): { centers: Matrix<Floats>; metric: Metric } {
  checkObject("model", model, "{ centers }");
  const centers = checkMatrix<Floats>("model.centers", model.centers, [Float64Array, Float32Array]);
  checkSize("model.centers.rows", centers.rows);
  checkWithinRange("model.centers", centers);
  return { centers, metric: choiceOption("model.metric", model.metric ?? "l2", METRICS) };
}

/** The metric is named only if it is not the default. */
export function modelOf(centers: Matrix<Floats>, metric: Metric): KmeansModel {
  return metric === "l2" ? { centers } : { centers, metric };
}

/** A model as one versioned, checksummed buffer. */
export function encodeKmeans(model: KmeansModel): Uint8Array<ArrayBuffer> {
  const { centers, metric } = checkModel(model);
  const { data, rows, cols } = centers;
  return writeModel(FORMAT, [rows, cols, data.BYTES_PER_ELEMENT, METRICS.indexOf(metric)], [data]);
}

/** Opens what `encodeKmeans` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeKmeans(bytes: Bytes): KmeansModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [rows, cols, size, metric] = reader.sizes;
  const Type = floatTypeOfSize(size) ?? reader.refuse(`its numbers have ${size} bytes`);
  if (rows < 1 || cols < 1 || metric >= METRICS.length) reader.refuse("its sizes are out of range");
  const model = modelOf({ data: reader.array(Type, rows * cols), rows, cols }, METRICS[metric]);
  reader.finish();
  reader.check(() => checkModel(model));
  return model;
}
