import { setMemoryLimit } from "@vl/core";
import {
  compareFeatures,
  drawImage,
  grayPhoto,
  maxDifference,
  noiseImage,
  photo,
  rowsOf,
  thrown,
  tileImage,
} from "@vl/fixtures";
import {
  describeSift,
  describeSiftFloat,
  describeSiftFromPolar,
  sift,
  siftFloat,
  siftScaleSpace,
} from "@vl/sift";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { detectCases, FRAMES, field, patch } from "./oracle-cases";
import recorded from "./recorded.json";
import { referenceDescriptor } from "./reference";

const bytesOf = (name) => Buffer.from(recorded[name].bytes, "base64");
const agreement = ({ frames, descriptors }, name) =>
  compareFeatures(
    { frames: frames.data, bytes: descriptors.data },
    { frames: recorded[name].frames, bytes: bytesOf(name) },
  );

describe("against VLFeat", () => {
  test.each(Object.entries(detectCases))(
    "%s gives its frames, in its order, and its descriptors",
    (name, [image, options]) => {
      const features = sift(image, options);
      expect(features.frames.rows).toBeGreaterThan(10);
      expect(agreement(features, name)).toEqual({ frames: 1, descriptors: 1 });
      expect(maxDifference(features.frames.data, recorded[name].frames)).toBeLessThan(0.01);
    },
  );

  test("given frames, with and without their angles, and on a field", () => {
    expect(agreement(describeSift(patch, { frames: FRAMES }), "given")).toEqual({
      frames: 1,
      descriptors: 1,
    });
    expect(agreement(describeSift(patch, { frames: FRAMES }, { orient: true }), "oriented")).toEqual({
      frames: 1,
      descriptors: 1,
    });
    expect(
      maxDifference(describeSiftFromPolar(field, { frames: FRAMES }).descriptors.data, bytesOf("field")),
    ).toBeLessThanOrEqual(1);
  });
});

describe("describing", () => {
  const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const frame = fc.tuple(
    number(0, 96),
    number(0, 69),
    number(0.5, 12),
    fc.oneof(number(-20, 20), fc.constantFrom(0, Math.PI / 2, Math.PI)),
  );

  test("a descriptor follows the definition, on the last row too", () => {
    const levels = siftScaleSpace(patch);
    const property = fc.property(frame, number(1, 4), number(1, 3), (frame, magnification, windowSize) => {
      const described = describeSiftFloat(patch, { frames: [frame] }, { magnification, windowSize });
      const level = levels.find(
        ({ octave, level }) => octave === described.octaves[0] && level === described.levels[0],
      );
      expect(
        maxDifference(
          described.descriptors.data,
          referenceDescriptor(level, frame, magnification, windowSize),
        ),
      ).toBeLessThan(1e-4);
    });
    fc.assert(property, { examples: [[[40, 69, 2, 1], 3, 2]] });
  });

  test("a frame's descriptor does not depend on the others, and the order is kept", () => {
    const property = fc.property(fc.array(frame, { minLength: 1 }), fc.boolean(), (frames, orient) => {
      const together = describeSift(patch, { frames }, { orient });
      const alone = frames.map((one) => describeSift(patch, { frames: [one] }, { orient }));
      expect(rowsOf(together.descriptors)).toEqual(alone.flatMap(({ descriptors }) => rowsOf(descriptors)));
      expect([...together.sources]).toEqual(alone.flatMap(({ frames }, row) => Array(frames.rows).fill(row)));
    });
    fc.assert(property, { numRuns: 25 });
  });

  test.each([{}, { firstOctave: -1, levels: 4 }])(
    "detected frames give the same descriptors again with %j",
    async (options) => {
      const image = await photo("chelsea.png");
      const features = sift(image, options);
      const { sources, ...again } = describeSift(image, structuredClone(features), options);
      expect(again).toEqual(features);
    },
  );

  test("a frame outside gets zeros and no orientation, and extreme scales are harmless", () => {
    const frames = [
      [40, 30, 2, 0],
      [-5, 30, 2, 0],
      [40, 3e38, 2, 0],
      [40, 30, 1e-40, 1],
      [40, 30, 1e30, 1],
    ];
    const sums = rowsOf(describeSiftFloat(patch, { frames }).descriptors).map((row) =>
      row.reduce((a, b) => a + b * b, 0),
    );
    expect(sums).toEqual([expect.closeTo(1), 0, 0, expect.any(Number), expect.closeTo(1)]);
    expect(sums[3]).not.toBeNaN();
    expect(describeSift(patch, { frames: frames.slice(1, 3) }, { orient: true }).frames.rows).toBe(0);
  });

  test("bytes are 512 times the floats, and saturate", () => {
    const bytes = Uint8Array.from(siftFloat(patch).descriptors.data, (value) => Math.min(255, 512 * value));
    expect(sift(patch).descriptors.data).toEqual(bytes);
    const dot = {
      ...field,
      modulus: field.modulus.map((_, i) => Number(i === 20 * 97 + 20)),
      angle: field.angle.map(() => 0),
    };
    expect(Math.max(...describeSiftFromPolar(dot, { frames: [[23, 23, 2, 0]] }).descriptors.data)).toBe(255);
  });
});

describe("detecting", () => {
  test("a blob is found at its place and size", () => {
    const blob = drawImage(
      90,
      60,
      (x, y) => 20 + 200 * Math.exp(-((x - 50.3) ** 2 + (y - 28.6) ** 2) / (2 * 4 ** 2)),
    );
    const [[x, y, scale]] = rowsOf(sift(blob, { peakThreshold: 5 }).frames);
    expect([x, y, scale]).toEqual([expect.closeTo(50.3, 0), expect.closeTo(28.6, 0), expect.closeTo(3.6, 0)]);
  });

  test("doubling twice keeps an image that is not square in order", () => {
    const ramp = drawImage(31, 12, (x, y) => 4 * x + 8 * y);
    const [{ data, width, height }] = siftScaleSpace(ramp, { firstOctave: -2 });
    expect([width, height, data[24 * 124 + 60]]).toEqual([124, 48, expect.closeTo(60 + 48, 3)]);
  });

  test("an earlier image leaves no trace", () => {
    const wanted = sift(patch, { octaves: 1 });
    expect(
      thrown(() => sift({ data: new Float32Array(300 * 300).fill(Number.NaN), width: 300, height: 300 })),
    ).toMatch(/x 0, y 0 must be finite/);
    sift(noiseImage(97, 70, 1), { octaves: 1 });
    expect(sift(patch, { octaves: 1 })).toEqual(wanted);
  });

  test("every size up to 16 × 16 gives a result", () => {
    for (let size = 0; size < 256; size++) {
      const image = noiseImage(1 + (size % 16), 1 + (size >> 4), size);
      for (const options of [{}, { firstOctave: -2 }, { firstOctave: 1, octaves: 9 }]) {
        expect(siftFloat(image, options).descriptors.data.every(Number.isFinite)).toBe(true);
        expect(
          describeSiftFloat(
            image,
            {
              frames: [
                [0, 0, 2, 1],
                [0, 0, 99, 1],
              ],
            },
            options,
          ).descriptors.data.filter(Number.isFinite),
        ).toHaveLength(256);
      }
    }
    expect(sift(patch, { octaves: 0 }).frames).toEqual({ data: new Float64Array(0), rows: 0, cols: 4 });
  });

  test("24 megapixels fit in 8 bytes a pixel, and a job that cannot fit is refused with the memory needed", async () => {
    const large = tileImage(await grayPhoto("camera.png"), 6000, 4000);
    expect(thrown(() => sift(large, { firstOctave: -4 }))).toMatch(
      /^LIMIT_EXCEEDED: sift on 6000 × 4000 pixels from octave -4 needs at least 58\d\d MiB/,
    );
    setMemoryLimit(8 * large.data.length);
    onTestFinished(() => setMemoryLimit(null));
    expect(sift(large, { peakThreshold: 10 }).frames.rows).toBeGreaterThan(5000);
  });

  test.each([
    [() => sift(patch, { levels: 0 }), /levels must be a whole number from 1/],
    [() => sift(patch, { peakThresh: 1 }), /Did you mean "peakThreshold"/],
    [() => describeSift(patch, FRAMES), /at must be \{ frames \}/],
    [() => describeSift(patch, { frames: [[1, 1, 0, 0]] }), /row 0, column 2, must be a positive scale/],
    [() => describeSift(patch, { frames: [[1, 1]] }), /cols must be 4/],
    [
      () => describeSift(patch, sift(patch, { firstOctave: -1 })),
      /at.octaves\[0\].*options that the frames were found with/,
    ],
  ])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));
});
