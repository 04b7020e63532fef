// Numbers as C's printf writes them. JavaScript rounds ties away from zero, and C to even.

/** A value as a float32, in "%f". */
export function formatFixed(value: number): string {
  const single = Math.fround(value);
  // Exact: a float32 has 24 significant bits, and a million adds 14.
  const millionths = Math.abs(single) * 1e6;
  const below = Math.floor(millionths);
  const rounded = millionths - below === 0.5 ? below + (below % 2) : Math.round(millionths);
  const digits = BigInt(rounded).toString().padStart(7, "0");
  return `${single < 0 || Object.is(single, -0) ? "-" : ""}${digits.slice(0, -6)}.${digits.slice(-6)}`;
}
