import { VlError } from "@vl/core";
import {
  type Bytes,
  checkObject,
  type ModelFormat,
  ModelReader,
  reject,
  writeModel,
} from "@vl/core/authoring";
import { checkFeatures } from "../options";
import type { Box, HogDetector } from "./types";

export const DIMENSION = 31;
export const ORIENTATIONS = 9;
const MOST_CELLS = 4096;
const LARGEST_CELL = 64;
const FORMAT: ModelFormat = { kind: "hog", version: 1, sizeCount: 3 };

export function checkBox(name: string, box: Box): void {
  checkObject(name, box, "{ x, y, width, height }");
  for (const field of ["x", "y", "width", "height"] as const) {
    const value = box[field];
    const isSide = field.length > 1;
    if (typeof value !== "number" || !(Math.abs(value) <= 1e6) || (isSide && value <= 0))
      reject(
        "INVALID_INPUT",
        `${name}.${field}`,
        `a number ${isSide ? "above 0, up" : "from -1e6"} to 1e6`,
        value,
      );
  }
}

function faultOf({ template, bias, cellSize, box, minHeight }: HogDetector): string | undefined {
  const { width, height, data } = template;
  if (template.variant !== "uoctti" || template.orientations !== ORIENTATIONS || template.transposed)
    return "its template must be UoCTTI cells of 9 orientations, not transposed";
  if (!(width * height >= 1 && width * height <= MOST_CELLS))
    return `its template must have 1 to ${MOST_CELLS} cells`;
  if (!Number.isInteger(cellSize) || cellSize < 2 || cellSize > LARGEST_CELL)
    return `its cellSize must be a whole number from 2 to ${LARGEST_CELL}`;
  let total = 0;
  for (let at = 0; at < data.length; at++) total += data[at];
  if (!Number.isFinite(bias) || !Number.isFinite(total)) return "its weights and bias must be finite";
  const fits = (start: number, side: number, cells: number): boolean =>
    start >= 0 && side >= 1 && start + side <= cells * cellSize + 1e-6;
  if (!fits(box.x, box.width, width) || !fits(box.y, box.height, height))
    return "its box must lie within its window";
  return Number.isFinite(minHeight) && minHeight >= box.height / 8
    ? undefined
    : "its minHeight must be at least an eighth of its box's height";
}

export function checkDetector(detector: HogDetector): void {
  checkObject("detector", detector, "the detector of trainDetector or decodeHogDetector");
  checkObject("detector.template", detector.template, "HOG features, as in the result of decodeHogDetector");
  checkFeatures(detector.template);
  checkBox("detector.box", detector.box);
  const fault = faultOf(detector);
  if (fault) throw new VlError("INVALID_INPUT", `detector is not valid: ${fault}.`);
}

/** A detector as one versioned, checksummed buffer. */
export function encodeHogDetector(detector: HogDetector): Uint8Array<ArrayBuffer> {
  checkDetector(detector);
  const { template, bias, cellSize, box, minHeight } = detector;
  const numbers = Float64Array.of(bias, minHeight, box.x, box.y, box.width, box.height);
  return writeModel(FORMAT, [template.width, template.height, cellSize], [numbers, template.data]);
}

/** Opens what `encodeHogDetector` wrote, or throws `INVALID_FILE`. */
export function decodeHogDetector(bytes: Bytes): HogDetector {
  const reader = new ModelReader(FORMAT, bytes);
  const [across, down, cellSize] = reader.sizes;
  const [bias, minHeight, x, y, width, height] = reader.array(Float64Array, 6);
  const data = reader.array(Float32Array, across * down * DIMENSION);
  reader.finish();
  const detector: HogDetector = {
    template: {
      data,
      width: across,
      height: down,
      dimension: DIMENSION,
      variant: "uoctti",
      orientations: ORIENTATIONS,
      transposed: false,
    },
    bias,
    cellSize,
    box: { x, y, width, height },
    minHeight,
  };
  const fault = faultOf(detector);
  return fault ? reader.refuse(fault) : detector;
}
