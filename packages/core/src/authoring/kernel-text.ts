/**
 * A binary from the text that a package inlines: base 64, or digits from "0" on, which compress better.
 * A byte plus 3 is one of 76 digits, after one of three more if it is larger.
 */
export function binaryOf(code: string): Uint8Array<ArrayBuffer> {
  if (code[0] === "A") return Uint8Array.from(atob(code), (letter) => letter.charCodeAt(0));
  const binary = new Uint8Array(code.length);
  let length = 0;
  for (let at = 0; at < code.length; at++) {
    const digit = code.charCodeAt(at) - 48;
    if (digit < 76) binary[length++] += digit - 3;
    else binary[length] = 76 * (digit - 75);
  }
  return binary.subarray(0, length);
}
