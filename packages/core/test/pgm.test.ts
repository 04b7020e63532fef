import { decodePgm, encodePgm } from "@vl/core/pgm";
import { randomBytes, thrown } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";

const file = (text) => Buffer.from(text, "latin1");

test.each([
  ["P5\n2 1\n255\n\x00\xff", Uint8Array.of(0, 255), 255],
  ["P5#a\n2\t#b\r\n1 #c\n9 \x0a\x20trailing", Uint8Array.of(10, 32), 9],
  ["P5\r\n2 1\r\n255\r\nA", Uint8Array.of(10, 65), 255],
  ["P5 2 1 256\n\x01\x02\xff\xfe", Uint16Array.of(258, 65534), 256],
  ["P2\r\n# note\r\n2 1\r\n15\r\n  7\r\n200", Uint8Array.of(7, 200), 15],
  ["P2 2 1 65535 65535 0\n", Uint16Array.of(65535, 0), 65535],
])("%j is read as stored", (text, data, maxValue) => {
  expect(decodePgm(file(text))).toEqual({ data, width: 2, height: 1, channels: 1, maxValue });
});

test.each([
  ["", /P2 or P5/],
  ["P6 1 1 255 abc", /P2 or P5/],
  ["P51 1 255 a", /no width/],
  ["P5 1 -1 255 a", /no height/],
  ["P5 0 1 255 ", /width is 0/],
  ["P5 1 1 65536 aa", /above 65535/],
  ["P5 1 1 255", /no white space/],
  ["P5 999999999 999999999 255 abc", /truncated.* 3 follow/],
  ["P2 99999 99999 255 1 2", /truncated/],
  ["P2 3 1 255 100 200", /after 2 of 3/],
  ["P2 2 1 255 1 256", /sample 1 is not/],
  ["P2 2 1 255 1.5 2", /sample 0 is not/],
])("%j is refused", (text, cause) => {
  expect(thrown(() => decodePgm(file(text)))).toMatch(new RegExp(`^INVALID_FILE.*${cause.source}`));
});

test("8- and 16-bit images survive a round trip", () => {
  const side = fc.integer({ min: 1, max: 20 });
  const property = fc.property(
    side,
    side,
    fc.constantFrom(Uint8Array, Uint16Array),
    fc.nat(),
    (width, height, Type, seed) => {
      const data = new Type(randomBytes(width * height * Type.BYTES_PER_ELEMENT, seed).buffer);
      expect(decodePgm(encodePgm({ data, width, height }).buffer)).toMatchObject({ data, width, height });
    },
  );
  fc.assert(property);
});

test("writing keeps the maximum, stretches floats and refuses NaN", () => {
  const original = file("P5\n2\n1\n1023\n\x03\xff\x00\x01");
  expect(Buffer.from(encodePgm(decodePgm(original)))).toEqual(original);
  const stretched = (...values) => [
    ...decodePgm(encodePgm({ data: Float32Array.from(values), width: 3, height: 1 })).data,
  ];
  expect(stretched(0, 0.5, 1)).toEqual([0, 127, 254]);
  expect(stretched(4, 4, 4)).toEqual([0, 0, 0]);
  expect(thrown(() => stretched(1, Number.NaN, 2))).toMatch(/Pixel 1 must be finite/);
});
