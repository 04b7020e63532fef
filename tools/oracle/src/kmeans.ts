import type { Matrix } from "@vl/core";
import { native, type Pointer, readArray, Struct, seedNative } from "./native";

const LLOYD = 0;
const NODE = new Struct({ filter: "void *", children: "void *" });

export interface NativeKmeansOptions {
  k: number;
  seed?: number;
  maxIterations?: number;
}

function centresOf(filter: Pointer): Int32Array {
  const length =
    native("size_t vl_ikm_get_K(void *)")(filter) * native("size_t vl_ikm_get_ndims(void *)")(filter);
  return length
    ? readArray(Int32Array, native("void *vl_ikm_get_centers(void *)")(filter), length)
    : new Int32Array(0);
}

/** VLFeat's centres, by Lloyd's method. */
export function nativeIkmeans(
  { data, rows, cols }: Matrix<Uint8Array>,
  { k, seed = 0, maxIterations = 200 }: NativeKmeansOptions,
): Uint8Array {
  const filter = native("void *vl_ikm_new(int)")(LLOYD);
  native("void vl_ikm_set_max_niters(void *, size_t)")(filter, maxIterations);
  seedNative(seed);
  native("void vl_ikm_init_rand_data(void *, const uint8_t *, size_t, size_t, size_t)")(
    filter,
    data,
    cols,
    rows,
    k,
  );
  native("int vl_ikm_train(void *, const uint8_t *, size_t)")(filter, data, rows);
  const centres = Uint8Array.from(centresOf(filter));
  native("void vl_ikm_delete(void *)")(filter);
  return centres;
}

export function nativeIkmeansAssign(
  centres: Uint8Array,
  { data, rows, cols }: Matrix<Uint8Array>,
): Uint32Array {
  const filter = native("void *vl_ikm_new(int)")(LLOYD);
  native("void vl_ikm_init(void *, const int32_t *, size_t, size_t)")(
    filter,
    new Int32Array(centres),
    cols,
    centres.length / cols,
  );
  const assignments = new Uint32Array(rows);
  native("void vl_ikm_push(void *, uint32_t *, const uint8_t *, size_t)")(filter, assignments, data, rows);
  native("void vl_ikm_delete(void *)")(filter);
  return assignments;
}

/** A tree trained by VLFeat. It lives in native memory until `free`. */
export class NativeTree {
  private readonly tree: Pointer;
  private readonly depth: number;

  constructor(
    { data, rows, cols }: Matrix<Uint8Array>,
    { k, depth, seed = 0, maxIterations = 200 }: NativeKmeansOptions & { depth: number },
  ) {
    this.tree = native("void *vl_hikm_new(int)")(LLOYD);
    this.depth = depth;
    native("void vl_hikm_set_max_niters(void *, int)")(this.tree, maxIterations);
    native("void vl_hikm_init(void *, size_t, size_t, size_t)")(this.tree, cols, k, depth);
    seedNative(seed);
    native("void vl_hikm_train(void *, const uint8_t *, size_t)")(this.tree, data, rows);
  }

  /** Crashes on a vector that reaches an empty cluster, which the training vectors never do. */
  assign({ data, rows }: Matrix<Uint8Array>): Uint32Array {
    const paths = new Uint32Array(rows * this.depth);
    native("void vl_hikm_push(void *, uint32_t *, const uint8_t *, size_t)")(this.tree, paths, data, rows);
    return paths;
  }

  /** The centres of the node at `path`, which must exist. */
  centres(path: readonly number[]): Uint8Array {
    let node: Pointer = native("void *vl_hikm_get_root(void *)")(this.tree);
    for (const step of path) node = readArray(BigUint64Array, NODE.get(node, "children"), step + 1)[step];
    return Uint8Array.from(centresOf(NODE.get(node, "filter")));
  }

  free(): void {
    native("void vl_hikm_delete(void *)")(this.tree);
  }
}
