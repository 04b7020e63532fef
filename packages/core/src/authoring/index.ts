// For the authors of @vl packages; applications need none of this.

export type { Bytes } from "../bytes";
export { kindOf, reject } from "../errors";
export { type Owned, writeGray } from "../gray";
export { log } from "../log";
export { checkMatrix, rejectCell } from "../matrix";
export {
  type ArrayType,
  allocate,
  allocateCopy,
  checkMemory,
  concatenate,
  memoryLimit,
  type NumberArray,
  typeOf,
} from "../memory";
export {
  booleanOption,
  callbackOption,
  checkExclusive,
  checkOptionNames,
  checkSynchronous,
  choiceOption,
  integerOption,
  numberOption,
  pairOption,
  positiveOption,
} from "../options";
export { randomOption, skipDraws } from "../random";
export {
  ALL_SAMPLES,
  checkArray,
  checkImage,
  checkIterable,
  checkLength,
  checkObject,
  checkSize,
  checkVolume,
  INTEGER_SAMPLES,
} from "../validate";
export type { Arena } from "./arena";
export { boxFault, describeBox } from "./boxes";
export {
  type ByteRowsKernel,
  checkByteRows,
  eachByteBlock,
  gatherRows,
  MAX_BYTE_COLS,
  putByteRows,
  strideOf,
} from "./byte-rows";
export { checkFiniteCells, paddedRowBytes, putPaddedRows } from "./float-rows";
export { checkPolarField, checkSamples, MAX_SAMPLE, writeGrayFloats } from "./floats";
export { grayRows, octaveRows, type Size, sizeAt, type WriteRow } from "./gray-rows";
export { Kernel } from "./kernel";
export { lengthOf } from "./length";
export { robustRange } from "./levels";
export { newPlane, paddedPlaneRow, rowOf } from "./planes";
export { isSameStamp, runWithModel, stampOf } from "./resident";
export { type ModelFormat, ModelReader, writeModel } from "./saved-model";
export { smoothingTaps } from "./taps";
