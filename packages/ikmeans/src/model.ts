import type { Matrix } from "@vl/core";
import {
  type Bytes,
  checkByteRows,
  checkObject,
  checkSize,
  MAX_BYTE_COLS,
  type ModelFormat,
  ModelReader,
  writeModel,
} from "@vl/core/authoring";
import type { IkmeansModel } from "./types";

const FORMAT: ModelFormat = { kind: "ikmeans", version: 1, sizeCount: 2 };

export function checkModel(model: IkmeansModel<Uint8Array>): Matrix<Uint8Array> {
  checkObject("model", model, "{ centers }");
  const centers = checkByteRows("model.centers", model.centers);
  checkSize("model.centers.rows", centers.rows);
  return centers;
}

/** A model as one versioned, checksummed buffer. */
export function encodeIkmeans(model: IkmeansModel<Uint8Array>): Uint8Array<ArrayBuffer> {
  const { data, rows, cols } = checkModel(model);
  return writeModel(FORMAT, [rows, cols], [data]);
}

/** Opens what `encodeIkmeans` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeIkmeans(bytes: Bytes): IkmeansModel {
  const reader = new ModelReader(FORMAT, bytes);
  const [rows, cols] = reader.sizes;
  if (rows < 1 || cols < 1 || cols > MAX_BYTE_COLS) reader.refuse(`its centres are ${rows} × ${cols}`);
  const data = reader.array(Uint8Array, rows * cols);
  reader.finish();
  return { centers: { data, rows, cols } };
}
