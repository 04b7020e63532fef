import type { Image } from "@vl/core";
import type { QuickshiftOptions, QuickshiftTree } from "@vl/quickshift";
import { native, readArray, Struct } from "./native";

const QUICKSHIFT = new Struct({
  image: "void *",
  height: "int",
  width: "int",
  channels: "int",
  medoid: "int",
  kernelSize: "double",
  maxDistance: "double",
  parents: "void *",
  lengths: "void *",
  density: "void *",
});

/** VLFeat's tree, turned from its column-major order into ours. */
export function nativeQuickshift(
  { data, width, height, channels }: Required<Image>,
  options: QuickshiftOptions,
): QuickshiftTree {
  const { kernelSize, maxDistance = 3 * kernelSize, medoid = false } = options;
  const pixels = width * height;
  const ours = (theirs: number): number => (theirs % height) * width + Math.floor(theirs / height);
  // VLFeat keeps this pointer between calls.
  const planes = new Float64Array(new ArrayBuffer(8 * data.length));
  for (let i = 0; i < planes.length; i++)
    planes[i] = data[ours(i % pixels) * channels + Math.floor(i / pixels)];
  const handle = native("void *vl_quickshift_new(const double *, int, int, int)")(
    planes,
    height,
    width,
    channels,
  );
  QUICKSHIFT.set(handle, { kernelSize, maxDistance: Math.min(maxDistance, 1e6), medoid: Number(medoid) });
  native("void vl_quickshift_process(void *)")(handle);
  const byRows = <T extends Int32Array | Float64Array>(values: T): T => {
    const turned = values.slice() as T;
    for (let i = 0; i < planes.length / channels; i++) turned[ours(i)] = values[i];
    return turned;
  };
  const parents = byRows(readArray(Int32Array, QUICKSHIFT.get(handle, "parents"), pixels).map(ours));
  const [lengths, density] = (["lengths", "density"] as const).map((name) =>
    byRows(readArray(Float64Array, QUICKSHIFT.get(handle, name), pixels)),
  );
  native("void vl_quickshift_delete(void *)")(handle);
  return { parents, lengths, density, width, height, medoid } as QuickshiftTree;
}
