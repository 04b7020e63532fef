// Numbers as C's printf writes them. JavaScript rounds ties away from zero, and C to even.

const ZERO = 48;
const SPACE = 32;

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

/** "%g" for a value that needs no exponent and is clearly no tie, as nearly all are. */
function formatPlainly(value: number): string | undefined {
  const size = Math.abs(value);
  if (!(size >= 1e-4 && size < 999999)) return undefined;
  let scale = 1;
  while (size * scale < 1e5) scale *= 10;
  const digits = Math.round(size * scale);
  return Math.abs(size * scale - digits) < 0.499999 ? `${(Math.sign(value) * digits) / scale}` : undefined;
}

/** A value in "%g": six significant digits. */
export function formatGeneral(value: number): string {
  const plain = formatPlainly(value);
  if (plain) return plain;
  const [mantissa, power] = Math.abs(value).toExponential(60).split("e");
  const isTieToEven = /^\d\.\d{4}[02468]50*$/.test(mantissa);
  const [digits, exponent] = isTieToEven
    ? [mantissa.slice(0, 7), power]
    : Math.abs(value).toExponential(5).split("e");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (Number(exponent) >= -4 && Number(exponent) < 6) return sign + Number(`${digits}e${exponent}`);
  return `${sign}${Number(digits)}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** Each byte in "%u ". A large photo has ten million of them, for which `join` is too slow. */
export function formatEachByte(bytes: Uint8Array): string {
  const text = Buffer.allocUnsafe(4 * bytes.length);
  let end = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte >= 100) text[end++] = ZERO + Math.floor(byte / 100);
    if (byte >= 10) text[end++] = ZERO + (Math.floor(byte / 10) % 10);
    text[end++] = ZERO + (byte % 10);
    text[end++] = SPACE;
  }
  return text.toString("latin1", 0, end);
}
