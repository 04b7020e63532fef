import { VlError } from "../errors";

/**
 * What the engine threw during `job`, as a `VlError`: memory that the host refused, a buffer that was taken
 * away, or a trap in a kernel. Anything else, such as the error of a caller's callback, stays as it is.
 */
export function explained(job: string, cause: unknown): unknown {
  const text = cause instanceof VlError ? "" : `${Object(cause).name} ${Object(cause).message}`;
  if (/^(Range|DataClone|Internal)Error .*(alloc|memory|array length)/i.test(text))
    return new VlError("LIMIT_EXCEEDED", `${job} needs more memory than this host gives.`, { cause });
  if (/^RuntimeError|^TypeError .*(detached|out of bounds)/i.test(text))
    return new VlError("INVALID_INPUT", `${job} failed: was its input changed or transferred meanwhile?`, {
      cause,
    });
  return cause;
}
