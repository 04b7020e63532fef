import {
  type Bytes,
  booleanOption,
  checkArray,
  checkLength,
  checkMatrix,
  checkObject,
  checkSize,
  type ModelFormat,
  ModelReader,
  reject,
  writeModel,
} from "@vl/core/authoring";
import {
  checkWithinRange,
  type Floats,
  floatsOf,
  floatTypeFor,
  floatTypeOfSize,
} from "@vl/core/authoring/dense";
import type { PcaModel } from "./types";

const FORMAT: ModelFormat = { kind: "pca", version: 1, sizeCount: 4 };
const FLOATS = ["Float32Array", "Float64Array"];

export function checkModel(model: PcaModel): Required<PcaModel> {
  checkObject("model", model, "{ mean, axes, variances }");
  const axes = checkMatrix<Floats>("model.axes", model.axes, [Float64Array, Float32Array]);
  const { mean, variances } = model;
  checkSize("model.axes.rows", axes.rows);
  checkWithinRange("model.axes", axes);
  checkArray("model.mean", mean, FLOATS);
  checkLength("model.mean", mean, [axes.cols]);
  checkWithinRange("model.mean", { data: mean, rows: 1, cols: axes.cols });
  checkArray("model.variances", variances, FLOATS);
  checkLength("model.variances", variances, [axes.rows]);
  if (!variances.every((variance) => variance >= 0 && variance < Infinity))
    reject("INVALID_INPUT", "model.variances", "finite and not negative", variances);
  return { mean, axes, variances, whiten: booleanOption("model.whiten", model.whiten ?? false) };
}

/** A model as one versioned, checksummed buffer. */
export function encodePca(model: PcaModel): Uint8Array<ArrayBuffer> {
  const { mean, axes, variances, whiten } = checkModel(model);
  const Type = floatTypeFor(axes, { data: mean, rows: 1, cols: axes.cols });
  const arrays = [mean, axes.data, variances].map((values) => floatsOf(Type, values));
  return writeModel(FORMAT, [axes.rows, axes.cols, Type.BYTES_PER_ELEMENT, Number(whiten)], arrays);
}

/** Opens what `encodePca` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodePca(bytes: Bytes): PcaModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [rows, cols, size, whitens] = reader.sizes;
  const Type = floatTypeOfSize(size) ?? reader.refuse(`its numbers have ${size} bytes`);
  const model = {
    mean: reader.array(Type, cols),
    axes: { data: reader.array(Type, rows * cols), rows, cols },
    variances: reader.array(Type, rows),
  };
  reader.finish();
  reader.check(() => checkModel(model));
  return whitens ? { ...model, whiten: true } : model;
}
