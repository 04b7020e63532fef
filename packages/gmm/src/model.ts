import { VlError } from "@vl/core";
import {
  type Bytes,
  checkArray,
  checkLength,
  checkMatrix,
  checkObject,
  checkSize,
  type ModelFormat,
  ModelReader,
  reject,
  rejectCell,
  writeModel,
} from "@vl/core/authoring";
import {
  checkWithinRange,
  type Floats,
  floatsOf,
  floatTypeFor,
  floatTypeOfSize,
} from "@vl/core/authoring/dense";
import type { GmmModel } from "./types";

export const LEAST_PRIOR = 1e-6;
/** Its inverse root is a single float. */
export const LEAST_VARIANCE = 1e-30;
const FORMAT: ModelFormat = { kind: "gmm", version: 1, sizeCount: 3 };

export function checkModel(name: string, model: GmmModel): GmmModel {
  checkObject(name, model, "{ means, variances, priors }");
  const means = checkMatrix<Floats>(`${name}.means`, model.means, [Float64Array, Float32Array]);
  const variances = checkMatrix<Floats>(`${name}.variances`, model.variances, [Float64Array, Float32Array]);
  const { rows, cols } = means;
  const { priors } = model;
  checkSize(`${name}.means.rows`, rows);
  checkWithinRange(`${name}.means`, means);
  if (variances.rows !== rows || variances.cols !== cols)
    throw new VlError(
      "INVALID_INPUT",
      `${name}.variances must be ${rows} × ${cols}, as the means are; got ${variances.rows} × ${variances.cols}.`,
    );
  const odd = variances.data.findIndex((variance) => !(variance >= LEAST_VARIANCE && variance < Infinity));
  if (odd >= 0)
    rejectCell(`${name}.variances`, odd, cols, `finite and at least ${LEAST_VARIANCE}`, variances.data[odd]);
  checkArray(`${name}.priors`, priors, ["Float32Array", "Float64Array"]);
  checkLength(`${name}.priors`, priors, [rows]);
  if (!priors.every((prior) => prior >= 0 && prior <= 1) || priors.every((prior) => prior < LEAST_PRIOR))
    reject("INVALID_INPUT", `${name}.priors`, "from 0 to 1, and not all 0", priors);
  return { means, variances, priors };
}

/** A model as one versioned, checksummed buffer. */
export function encodeGmm(model: GmmModel): Uint8Array<ArrayBuffer> {
  const { means, variances, priors } = checkModel("model", model);
  const Type = floatTypeFor(means, variances, { data: priors, rows: 1, cols: means.rows });
  const arrays = [means.data, variances.data, priors].map((values) => floatsOf(Type, values));
  return writeModel(FORMAT, [means.rows, means.cols, Type.BYTES_PER_ELEMENT], arrays);
}

/** Opens what `encodeGmm` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeGmm(bytes: Bytes): GmmModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [rows, cols, size] = reader.sizes;
  const Type = floatTypeOfSize(size) ?? reader.refuse(`its numbers have ${size} bytes`);
  const model = {
    means: { data: reader.array(Type, rows * cols), rows, cols },
    variances: { data: reader.array(Type, rows * cols), rows, cols },
    priors: reader.array(Type, rows),
  };
  reader.finish();
  reader.check(() => checkModel("model", model));
  return model;
}
