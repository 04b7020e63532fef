import { allocateCopy, booleanOption, checkOptionNames, paddedRowBytes } from "@vl/core/authoring";
import { checkVectors, normalise, takeSignedRoots } from "@vl/core/authoring/dense";
import { type Assigned, withAssigned } from "./assign";
import { addResiduals } from "./generated/kernel";
import { checkModel } from "./model";
import type { KmeansModel, VectorsLike, VladOptions } from "./types";

function sumResiduals(
  { arena, address, vectors, Type, lloyd }: Assigned,
  blocks: Float64Array[],
  asMeans: boolean,
): void {
  const stride = paddedRowBytes(vectors.cols, Type);
  const width = stride / Type.BYTES_PER_ELEMENT;
  const sums = arena.put(new Float64Array(blocks.length * width));
  const sizes = arena.put(new Uint32Array(blocks.length));
  const { centres, assignments } = lloyd;
  addResiduals(arena, {
    rows: address,
    count: vectors.rows,
    stride,
    centres,
    assignments,
    sums,
    sizes,
    isDouble: Type === Float64Array,
  });
  for (const [centre, size] of arena.view(Uint32Array, sizes, blocks.length).entries()) {
    const block = arena.view(Float64Array, sums + 8 * centre * width, vectors.cols);
    blocks[centre].set(asMeans && size > 0 ? block.map((sum) => sum / size) : block);
  }
}

/**
 * Encodes a set of vectors as one: for each centre, the sum of its vectors' offsets from it (Jégou et al. 2010).
 * @example const encoding = vlad(model, descriptors, { squareRoot: true });
 */
export function vlad(
  model: KmeansModel,
  data: VectorsLike,
  options: VladOptions = {},
): Float32Array<ArrayBuffer> {
  const checked = checkModel(model);
  const vectors = checkVectors("data", data);
  checkOptionNames(options, ["squareRoot", "normalizeComponents", "normalizeMass", "normalize"]);
  const {
    squareRoot = false,
    normalizeComponents = false,
    normalizeMass = false,
    normalize = true,
  } = options;
  for (const [name, value] of Object.entries({ squareRoot, normalizeComponents, normalizeMass, normalize }))
    booleanOption(name, value);
  const { rows: k, cols } = checked.centers;
  const encoding = new Float64Array(k * cols);
  const blocks = Array.from({ length: k }, (_, centre) =>
    encoding.subarray(centre * cols, (centre + 1) * cols),
  );
  withAssigned("vlad", checked, vectors, (assigned) => sumResiduals(assigned, blocks, normalizeMass));
  if (squareRoot) takeSignedRoots(encoding);
  if (normalizeComponents) blocks.forEach(normalise);
  if (normalize) normalise(encoding);
  return allocateCopy(Float32Array, new Float32Array(encoding));
}
