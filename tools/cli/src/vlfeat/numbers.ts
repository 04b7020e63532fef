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

/** A value in "%g": six significant digits. */
export function formatGeneral(value: number): string {
  const [mantissa, power] = Math.abs(value).toExponential(60).split("e");
  const isTieToEven = /^\d\.\d{4}[02468]50*$/.test(mantissa);
  const [digits, exponent] = isTieToEven
    ? [mantissa.slice(0, 7), power]
    : Math.abs(value).toExponential(5).split("e");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (Number(exponent) >= -4 && Number(exponent) < 6) return sign + Number(`${digits}e${exponent}`);
  return `${sign}${Number(digits)}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}
