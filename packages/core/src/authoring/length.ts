/** A vector's length. Unlike `Math.hypot`, this rounds alike in every JavaScript engine. */
export function lengthOf(...parts: number[]): number {
  return Math.sqrt(parts.reduce((sum, part) => sum + part * part, 0));
}
