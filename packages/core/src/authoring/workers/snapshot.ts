import { VlError } from "../../errors";
import { formatBytes, type NumberArray, typeOf } from "../../memory";

/**
 * A copy of checked input with all its typed arrays. An `…Async` call takes one before it first waits, so that
 * its caller may change or transfer the input at once.
 */
export function snapshot<T>(value: T): T {
  if (ArrayBuffer.isView(value)) {
    const array = value as ArrayBufferView as NumberArray;
    try {
      const copy = new (typeOf(array))(array.length);
      if (array.length > 0) copy.set(array);
      return copy as T;
    } catch (cause) {
      const message = `This host cannot hold a copy of the input, of ${formatBytes(array.byteLength)}.`;
      throw new VlError("LIMIT_EXCEEDED", message, { cause });
    }
  }
  if (Array.isArray(value)) return value.map(snapshot) as T;
  if (typeof value !== "object" || !value) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, snapshot(field)])) as T;
}
