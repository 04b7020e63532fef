let tables: Int32Array | undefined;

/** Eight tables of 256, so that the loop takes eight bytes a step. */
function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (-(value & 1) & 0xedb88320);
    made[byte] = value;
  }
  for (let i = 256; i < made.length; i++) made[i] = (made[i - 256] >>> 8) ^ made[made[i - 256] & 255];
  return made;
}

/** The CRC-32 of zlib and PNG. */
export function crc32(bytes: Uint8Array): number {
  tables ??= makeTables();
  const table = tables;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = -1;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const low = words.getInt32(at, true) ^ crc;
    const high = words.getInt32(at + 4, true);
    crc = table[768 + (high & 255)] ^ table[512 + ((high >>> 8) & 255)];
    crc ^= table[256 + ((high >>> 16) & 255)] ^ table[high >>> 24];
    crc ^= table[1792 + (low & 255)] ^ table[1536 + ((low >>> 8) & 255)];
    crc ^= table[1280 + ((low >>> 16) & 255)] ^ table[1024 + (low >>> 24)];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
