import type { Image, PolarField } from "@vl/core";
import type { HogFeatures, HogOptions, HogPolarOptions } from "@vl/hog";
import { native, type Pointer, readArray } from "./native";

function withHog<T>(
  { variant, orientations = 9, bilinear = false }: HogOptions,
  work: (hog: Pointer) => T,
): T {
  const hog = native("void *vl_hog_new(int, size_t, int)")(
    variant === "dalal-triggs" ? 0 : 1,
    orientations,
    0,
  );
  native("void vl_hog_set_use_bilinear_orientation_assignments(void *, int)")(hog, Number(bilinear));
  const result = work(hog);
  native("void vl_hog_delete(void *)")(hog);
  return result;
}

function sizeOf(hog: Pointer, name: string): number {
  return native(`size_t vl_hog_get_${name}(void *)`)(hog);
}

function extract(hog: Pointer): Float32Array {
  const features = new Float32Array(sizeOf(hog, "width") * sizeOf(hog, "height") * sizeOf(hog, "dimension"));
  native("void vl_hog_extract(void *, float *)")(hog, features);
  return features;
}

/** An image as VLFeat wants it: float planes, without alpha. */
export function floatPlanes({
  data,
  width,
  height,
  channels,
}: Required<Image>): Required<Image<Float32Array>> {
  const pixels = width * height;
  const colours = channels < 3 ? 1 : 3;
  const planes = new Float32Array(pixels * colours);
  for (let i = 0; i < planes.length; i++) planes[i] = data[(i % pixels) * channels + Math.floor(i / pixels)];
  return { data: planes, width, height, channels: colours };
}

export function nativeHog(
  { data, width, height, channels }: Required<Image<Float32Array>>,
  options: HogOptions = {},
): Float32Array {
  return withHog(options, (hog) => {
    native("void vl_hog_put_image(void *, const float *, size_t, size_t, size_t, size_t)")(
      hog,
      data,
      width,
      height,
      channels,
      options.cellSize ?? 8,
    );
    return extract(hog);
  });
}

export function nativeHogFromPolar(
  { modulus, angle, width, height }: PolarField,
  options: HogPolarOptions,
): Float32Array {
  const { directed = true, cellSize = 8 } = options;
  return withHog(options, (hog) => {
    native("void vl_hog_put_polar_field(void *, const float *, const float *, int, size_t, size_t, size_t)")(
      hog,
      modulus,
      angle,
      Number(directed),
      width,
      height,
      cellSize,
    );
    return extract(hog);
  });
}

export function nativeHogPermutation(options: HogOptions): Uint32Array {
  return withHog(options, (hog) => {
    const pointer = native("void *vl_hog_get_permutation(void *)")(hog);
    return Uint32Array.from(readArray(BigInt64Array, pointer, sizeOf(hog, "dimension")), Number);
  });
}

export function nativeRenderHog(features: HogFeatures<Float32Array>): Float32Array {
  const { data, width, height } = features;
  return withHog(features, (hog) => {
    const picture = new Float32Array(width * height * sizeOf(hog, "glyph_size") ** 2);
    native("void vl_hog_render(void *, float *, const float *, size_t, size_t)")(
      hog,
      picture,
      data,
      width,
      height,
    );
    return picture;
  });
}
