import { VlError } from "../../errors";
import { allocateCopy, formatBytes, type NumberArray, typeOf } from "../../memory";
import { settings } from "../../settings";
import { checkAttached } from "../../validate";
import { breathe } from "./breathe";

const PIECE_BYTES = 2_097_152;

/** A copy of plain data, in which `replace` gives what stands for each typed array. */
export function withArrays<T>(value: T, replace: (array: NumberArray) => NumberArray): T {
  if (ArrayBuffer.isView(value)) return replace(value as ArrayBufferView as NumberArray) as T;
  if (Array.isArray(value)) return value.map((item) => withArrays(item, replace)) as T;
  if (typeof value !== "object" || !value) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name, withArrays(field, replace)]),
  ) as T;
}

function roomFor(array: NumberArray, isShared = false): NumberArray {
  try {
    if (isShared)
      return new (typeOf(array))(new SharedArrayBuffer(array.byteLength) as never, 0, array.length);
    return new (typeOf(array))(array.length);
  } catch (cause) {
    const message = `This host cannot hold a copy of the input, of ${formatBytes(array.byteLength)}.`;
    throw new VlError("LIMIT_EXCEEDED", message, { cause });
  }
}

/** Node can always share memory between threads; a page only if it is cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === "function";
}

/**
 * A copy of checked input with all its typed arrays. An `…Async` call takes one before it first waits, so that
 * its caller may change or transfer the input at once. A shared copy reaches any number of workers for nothing.
 */
export function snapshot<T>(value: T, isShared = false): T {
  return withArrays(value, (array) => {
    const copy = roomFor(array, isShared);
    if (array.length > 0) copy.set(array);
    return copy;
  });
}

/** A snapshot of a model that is too large to copy without letting the host run. */
export async function slowSnapshot<T>(model: T): Promise<T> {
  const copies: { from: NumberArray; to: NumberArray }[] = [];
  const copy = withArrays(model, (from) => {
    checkAttached("The model", from);
    const to = roomFor(from);
    copies.push({ from, to });
    return to;
  });
  for (const { from, to } of copies) {
    const step = PIECE_BYTES / to.BYTES_PER_ELEMENT;
    for (let at = 0; at < to.length; at += step) {
      await breathe();
      checkAttached("The model", from);
      to.set(from.subarray(at, at + step), at);
    }
  }
  return copy;
}

/** A worker's result, moved into the buffers of the user's allocator if there is one. */
export function adopted<T>(result: T): T {
  return settings().allocator ? withArrays(result, (array) => allocateCopy(typeOf(array), array)) : result;
}
