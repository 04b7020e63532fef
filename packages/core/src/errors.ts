/** The kind of fault that a `VlError` reports. */
export type VlErrorCode =
  "INVALID_INPUT" | "INVALID_OPTION" | "INVALID_FILE" | "LIMIT_EXCEEDED" | "UNSUPPORTED_RUNTIME";

const BRAND = "vl.error";

/** The one error that vl throws. Branch on `code`; the message is for people. */
export class VlError extends Error {
  override readonly name = "VlError";
  readonly code: VlErrorCode;

  constructor(code: VlErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, Symbol.for(BRAND), { value: true });
  }

  // The ESM and CJS copies of this class can meet in one program, so the prototype cannot decide.
  /** An error from any copy of this package counts. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the ordinary test
    if (this !== VlError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return Symbol.for(BRAND) in Object(value);
  }
}

/** The built-in kind of a value, such as "Uint8Array", even if it comes from another realm. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A value in a few words, for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  if (Array.isArray(value) && value.length <= 8 && value.every((item) => Object(item) !== item)) {
    return `[${value.map(show).join(", ")}]`;
  }
  const kind = kindOf(value);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

/** Throws "NAME must be WANTED; got VALUE. REMEDY". */
export function reject(code: VlErrorCode, name: string, wanted: string, got: unknown, remedy = ""): never {
  throw new VlError(code, `${name} must be ${wanted}; got ${show(got)}. ${remedy}`.trim());
}
