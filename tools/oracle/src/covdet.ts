import type { Image, Matrix } from "@vl/core";
import type { CovdetMethod, CovdetOptions, CovdetResult, PatchOptions, ScaleSpaceOptions } from "@vl/covdet";
import koffi from "koffi";
import { native, type Pointer, readArray } from "./native";

export const COVDET_METHODS: readonly CovdetMethod[] = [
  "dog",
  "hessian",
  "hessian-laplace",
  "harris-laplace",
  "multiscale-hessian",
  "multiscale-harris",
];
const FEATURE_FLOATS = 10;
const FRAME_FLOATS = 6;
const FRAME = koffi.struct({
  x: "float",
  y: "float",
  a11: "float",
  a12: "float",
  a21: "float",
  a22: "float",
});
koffi.alias("OrientedEllipse", FRAME);

function withDetector<T>(
  { data, width, height }: Image<Float32Array>,
  { method = "dog", firstOctave = -1 }: ScaleSpaceOptions,
  work: (handle: Pointer) => T,
): T {
  const handle = native("void *vl_covdet_new(int)")(COVDET_METHODS.indexOf(method) + 1);
  native("void vl_covdet_set_first_octave(void *, int64_t)")(handle, firstOctave);
  native("int vl_covdet_put_image(void *, const float *, size_t, size_t)")(handle, data, width, height);
  const result = work(handle);
  native("void vl_covdet_delete(void *)")(handle);
  return result;
}

/** The image must be grey, from 0 to 1, and large enough for the first octave. */
export function nativeCovdet(image: Image<Float32Array>, options: CovdetOptions = {}): CovdetResult {
  const { peakThreshold, edgeThreshold, margin = 2 } = options;
  return withDetector(image, options, (handle) => {
    if (peakThreshold !== undefined)
      native("void vl_covdet_set_peak_threshold(void *, double)")(handle, peakThreshold);
    if (edgeThreshold !== undefined)
      native("void vl_covdet_set_edge_threshold(void *, double)")(handle, edgeThreshold);
    native("void vl_covdet_detect(void *)")(handle);
    native("void vl_covdet_drop_features_outside(void *, double)")(handle, margin);
    if (options.affine) native("void vl_covdet_extract_affine_shape(void *)")(handle);
    if (options.orientation) native("void vl_covdet_extract_orientations(void *)")(handle);
    const rows = Number(native("size_t vl_covdet_get_num_features(void *)")(handle));
    const features = readArray(
      Float32Array,
      native("void *vl_covdet_get_features(void *)")(handle),
      rows * FEATURE_FLOATS,
    );
    const data = new Float64Array(features.filter((_, at) => at % FEATURE_FLOATS < FRAME_FLOATS));
    const peakScores = features.filter((_, at) => at % FEATURE_FLOATS === FRAME_FLOATS);
    return { frames: { data, rows, cols: FRAME_FLOATS }, peakScores };
  });
}

export function nativePatches(
  image: Image<Float32Array>,
  frames: Matrix<Float64Array>,
  options: PatchOptions = {},
): Matrix<Float32Array> {
  const { resolution = 20, extent = 6, smoothing = 1 } = options;
  const cols = (2 * resolution + 1) ** 2;
  const data = new Float32Array(frames.rows * cols);
  const extract = native(
    "int vl_covdet_extract_patch_for_frame(void *, float *, size_t, double, double, OrientedEllipse)",
  );
  withDetector(image, options, (handle) => {
    for (let row = 0; row < frames.rows; row++) {
      const [x, y, a11, a12, a21, a22] = frames.data.subarray(FRAME_FLOATS * row, FRAME_FLOATS * (row + 1));
      extract(handle, data.subarray(row * cols), resolution, extent, smoothing, { x, y, a11, a12, a21, a22 });
    }
  });
  return { data, rows: frames.rows, cols };
}

/** VLFeat's SIFT descriptor of each frame's patch. */
export function nativePatchSift(
  image: Image<Float32Array>,
  frames: Matrix<Float64Array>,
  options: ScaleSpaceOptions = {},
): Float32Array {
  const resolution = 15;
  const side = 2 * resolution + 1;
  const { data, cols } = nativePatches(image, frames, { ...options, resolution, extent: 7.5 });
  const sift = native("void *vl_sift_new(int, int, int, int, int)")(16, 16, 1, 3, 0);
  const gradient = native(
    "void vl_imgradient_polar_f(float *, float *, size_t, size_t, const float *, size_t, size_t, size_t)",
  );
  const describe = native(
    "void vl_sift_calc_raw_descriptor(void *, const float *, float *, int, int, double, double, double, double)",
  );
  const field = new Float32Array(2 * cols);
  const descriptors = new Float32Array(128 * frames.rows);
  for (let row = 0; row < frames.rows; row++) {
    gradient(field, field.subarray(1), 2, 2 * side, data.subarray(row * cols), side, side, side);
    describe(
      sift,
      field,
      descriptors.subarray(128 * row),
      side,
      side,
      resolution,
      resolution,
      resolution / 7.5,
      0,
    );
  }
  native("void vl_sift_delete(void *)")(sift);
  return descriptors;
}
