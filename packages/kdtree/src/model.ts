import { VlError } from "@vl/core";
import {
  type ArrayType,
  type Bytes,
  checkArray,
  checkLength,
  checkObject,
  checkSize,
  MAX_BYTE_COLS,
  type ModelFormat,
  ModelReader,
  reject,
  writeModel,
} from "@vl/core/authoring";
import { faultOf } from "./faults";
import { checkPoints, coordinateLimit, MAX_TREES } from "./points";
import type { KdForest } from "./types";

const FORMAT: ModelFormat = { kind: "kdtree", version: 1, sizeCount: 5 };
const METRICS = ["squared-l2", "l1"] as const;

export function checkForest(forest: KdForest): void {
  checkObject("forest", forest, "a result of kdforest");
  checkObject("forest.points", forest.points, "{ data, rows, cols }");
  const rows = checkSize("forest.points.rows", checkPoints("forest.points", forest.points).rows);
  const trees = checkSize("forest.trees", forest.trees);
  if (!METRICS.includes(forest.metric))
    reject("INVALID_INPUT", "forest.metric", '"squared-l2" or "l1"', forest.metric);
  for (const name of ["order", "axes", "lowSizes", "thresholds"] as const) {
    checkArray(`forest.${name}`, forest[name], [name === "thresholds" ? "Float64Array" : "Uint32Array"]);
    checkLength(`forest.${name}`, forest[name], [trees, name === "order" ? rows : rows - 1]);
  }
  const fault = faultOf(forest);
  if (fault) throw new VlError("INVALID_INPUT", `forest is not a result of kdforest: ${fault}.`);
}

/** A forest, with its points, as one versioned, checksummed buffer. */
export function encodeKdforest(forest: KdForest): Uint8Array<ArrayBuffer> {
  checkForest(forest);
  const { metric, trees, points, order, axes, lowSizes, thresholds } = forest;
  const sizes = [points.rows, points.cols, points.data.BYTES_PER_ELEMENT, trees, METRICS.indexOf(metric)];
  return writeModel(FORMAT, sizes, [points.data, order, axes, lowSizes, thresholds]);
}

/** Opens what `encodeKdforest` wrote, or throws `INVALID_FILE`. A large model shares `bytes`: leave them unchanged. */
export function decodeKdforest(bytes: Bytes): KdForest {
  const reader: ModelReader = new ModelReader(FORMAT, bytes);
  const [rows, cols, valueBytes, trees, metric] = reader.sizes;
  const types: ArrayType<KdForest["points"]["data"]>[] = [Uint8Array, Float32Array, Float64Array];
  const Type = types.find((candidate) => candidate.BYTES_PER_ELEMENT === valueBytes);
  if (
    !Type ||
    rows < 1 ||
    cols < 1 ||
    (valueBytes === 1 && cols > MAX_BYTE_COLS) ||
    trees < 1 ||
    trees > MAX_TREES ||
    metric > 1
  ) {
    reader.refuse("its sizes are out of range");
  }
  const forest: KdForest = {
    metric: METRICS[metric],
    trees,
    points: { data: reader.array(Type, rows * cols), rows, cols },
    order: reader.array(Uint32Array, trees * rows),
    axes: reader.array(Uint32Array, trees * (rows - 1)),
    lowSizes: reader.array(Uint32Array, trees * (rows - 1)),
    thresholds: reader.array(Float64Array, trees * (rows - 1)),
  };
  reader.finish();
  const limit = coordinateLimit(valueBytes);
  const fault =
    valueBytes === 1 || forest.points.data.every((value) => Math.abs(value) <= limit)
      ? faultOf(forest)
      : "a point is out of range";
  return fault ? reader.refuse(fault) : forest;
}
