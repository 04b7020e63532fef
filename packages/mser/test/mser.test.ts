import { readFileSync } from "node:fs";
import { releaseMemory, setLogger, setMemoryLimit, toGray } from "@vl/core";
import { drawImage, grayPhoto, noiseImage, photo, thrown, tileImage } from "@vl/fixtures";
import { mser, regionEllipse, regionPixels, useKernel } from "@vl/mser";
import { afterEach, describe, expect, test } from "vitest";

const within = (x, y, left, top, size) => x >= left && x < left + size && y >= top && y < top + size;
// Squares of side 4, 10 and 20, one inside the other, of values 10, 50 and 100 on 200.
const nested = drawImage(40, 40, (x, y) =>
  within(x, y, 18, 18, 4) ? 10 : within(x, y, 15, 15, 10) ? 50 : within(x, y, 10, 10, 20) ? 100 : 200,
);
const areas = (options, image = nested) =>
  mser(image, { polarity: "dark", ...options }).regions.map(({ area }) => area);

afterEach(() => {
  setMemoryLimit(null);
  setLogger(null);
});

describe("options", () => {
  test.each([
    [{}, [16, 100, 400]],
    [{ delta: 40 }, [100, 400]],
    [{ delta: 40, maxVariation: 5.3 }, [16, 100, 400]],
    [{ delta: 40, maxVariation: 5.25 }, [100, 400]],
    [{ delta: 1e9 }, []],
    [{ minArea: 100 / 1600 }, [100, 400]],
    [{ minArea: 100.01 / 1600 }, [400]],
    [{ maxArea: 100 / 1600 }, [16, 100]],
    [{ maxArea: 99.99 / 1600 }, [16]],
    [{ minPixels: 17, maxPixels: 399 }, [100]],
    [{ minPixels: 2 ** 32 }, []],
    [{ minDiversity: 0.8 }, [16, 100]],
    [{ minDiversity: 1 }, [16, 100, 400]],
    [{ polarity: "bright", maxArea: 1, minDiversity: 0 }, [1200, 1500, 1584]],
  ])("%j keeps the areas %j", (options, wanted) => {
    expect(areas(options)).toEqual(wanted);
  });

  test("connectivity decides whether corners touch", () => {
    const corners = drawImage(9, 9, (x, y) => (within(x, y, 2, 2, 2) || within(x, y, 4, 4, 2) ? 0 : 255));
    expect(areas({}, corners)).toEqual([8]);
    expect(areas({ connectivity: "face" }, corners)).toEqual([4, 4]);
  });

  test("both polarities list dark first, sum the counts and keep parents within a polarity", async () => {
    const image = await grayPhoto("text.png");
    const [dark, bright, both] = ["dark", "bright", "both"].map((polarity) => mser(image, { polarity }));
    const shifted = bright.regions.map((r) => ({
      ...r,
      parent: r.parent < 0 ? -1 : r.parent + dark.regions.length,
    }));
    expect(both.regions).toEqual([...dark.regions, ...shifted]);
    for (const name of Object.keys(both.stats))
      expect(both.stats[name]).toBe(dark.stats[name] + bright.stats[name]);
  });

  test.each([
    [{ minarea: 0.1 }, /Did you mean "minArea"/],
    [{ minArea: 60 }, /minArea must be a fraction.*got 60.*minPixels/],
    [{ maxArea: 0.5, maxPixels: 9 }, /maxArea or maxPixels, not both/],
    [{ delta: 1.5 }, /delta must be a whole number/],
    [{ maxVariation: Number.NaN }, /maxVariation/],
    [{ polarity: "light" }, /"dark" or "bright" or "both"; got "light"/],
    [null, /options must be an object/],
  ])("%j is refused", (options, message) => {
    expect(thrown(() => mser(nested, options))).toMatch(new RegExp(`^INVALID_OPTION.*${message.source}`));
  });
});

describe("awkward input", () => {
  test.each([
    [1, 1],
    [1, 70],
    [70, 1],
    [33, 17],
  ])("a flat %i×%i image is one unstable node per polarity", (width, height) => {
    expect(mser(drawImage(width, height, () => 7))).toEqual({
      regions: [],
      stats: { extremal: 2, unstable: 2, tooUnstable: 0, tooBig: 0, tooSmall: 0, duplicates: 0 },
    });
  });

  test("a single column reports y, and a long row has exact moments", () => {
    const [region] = mser(
      drawImage(1, 20, (_, y) => (y >= 5 && y < 8 ? 0 : 99)),
      { polarity: "dark" },
    ).regions;
    expect(region).toMatchObject({
      mean: [0, 6],
      covariance: [0, 0, 2 / 3],
      bounds: { min: [0, 5], max: [0, 7] },
    });
    const row = drawImage(3_200_000, 1, (x) => (x < 800_001 ? 9 : 0));
    expect(mser(row, { polarity: "dark" }).regions[0].covariance[0]).toBe((2_399_999 ** 2 - 1) / 12);
  });

  test("colour, alpha and offset buffers give the grey image's regions, and stay unchanged", async () => {
    const rgb = await photo("chelsea.png");
    const { width, height } = rgb;
    const wanted = mser(toGray(rgb));
    const rgba = drawImage(
      width,
      height,
      (x, y, c) => (c < 3 ? rgb.data[(y * width + x) * 3 + c] : x),
      4,
    ).data;
    const offset = Buffer.concat([Buffer.of(1), rgb.data]).subarray(1);
    expect(mser({ data: new Uint8ClampedArray(rgba), width, height })).toEqual(wanted);
    expect(mser({ data: offset, width, height })).toEqual(structuredClone(wanted));
    expect(offset.equals(rgb.data)).toBe(true);
    expect(regionPixels(rgb, wanted.regions[9])).toEqual(regionPixels(toGray(rgb), wanted.regions[9]));
  });

  test("bad images name the cause", () => {
    expect(thrown(() => mser({ data: new Float32Array(4), width: 2, height: 2 }))).toMatch(
      /Float32Array.*convert with/,
    );
    expect(thrown(() => mser({ data: new Uint8Array(7), dims: [2, 2, 2] }))).toMatch(/2 × 2 × 2 = 8; got 7/);
    expect(thrown(() => mser(undefined))).toMatch(/^INVALID_INPUT: image must be decoded pixels/);
  });

  test("the regions count against the limit, by their number of axes", () => {
    const { data } = noiseImage(300, 300, 1);
    setMemoryLimit(2 ** 26);
    expect(mser({ data, dims: [300, 300] }).regions.length).toBeGreaterThan(10_000);
    expect(thrown(() => mser({ data, dims: [300, 300, ...Array(62).fill(1)] }))).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("inputs past a limit are refused, and the next call works", () => {
    expect(thrown(() => mser({ data: new Uint8Array(4e6), dims: [4e6] }))).toMatch(
      /^LIMIT_EXCEEDED: An axis of 4000000/,
    );
    expect(thrown(() => mser({ data: new Uint8Array(2 ** 20), dims: Array(20).fill(2) }))).toMatch(
      /^LIMIT.*"face"/,
    );
    const noise = noiseImage(500, 500, 1);
    for (const limit of [1e6, 2.4e6]) {
      setMemoryLimit(limit);
      expect(thrown(() => mser(noise))).toMatch(
        /^LIMIT_EXCEEDED: mser on 500 × 500 samples needs at least \d\.\d MiB/,
      );
      expect(areas({})).toEqual([16, 100, 400]);
    }
  });
});

describe("where VLFeat is wrong", () => {
  test("a small square far from the origin has exact moments", () => {
    const image = drawImage(4000, 3000, (x, y) => (within(x, y, 3900, 2900, 3) ? 10 : 200));
    expect(mser(image, { polarity: "dark" }).regions).toMatchObject([
      { mean: [3901, 2901], covariance: [2 / 3, 0, 2 / 3] },
    ]);
  });

  test("the default keeps 3 pixels of a 4032×3024 image", () => {
    expect(
      areas(
        {},
        drawImage(4032, 3024, (x, y) => (y === 9 && x > 6 && x < 10 ? 0 : 200)),
      ),
    ).toEqual([3]);
  });

  test("3-D covariance is xx, xy, xz, yy, yz, zz", () => {
    const data = new Uint8Array(125).fill(200);
    for (const [x, y, z] of [
      [1, 2, 1],
      [2, 2, 2],
      [3, 2, 3],
    ])
      data[x + 5 * y + 25 * z] = 0;
    expect(mser({ data, dims: [5, 5, 5] }, { polarity: "dark" }).regions[0].covariance).toEqual([
      2 / 3,
      0,
      2 / 3,
      0,
      0,
      2 / 3,
    ]);
  });

  test("wide flat areas and a chain of 65,536 nodes finish with every node counted", () => {
    const ramp = {
      data: Uint16Array.from({ length: 65536 * 8 }, (_, i) => i % 65536),
      width: 65536,
      height: 8,
    };
    expect(mser(ramp, { delta: 60000 }).stats.extremal).toBe(2 * 65536);
  });

  test("a large 16-bit image has the regions of its 8-bit self", async () => {
    const bytes = tileImage(await grayPhoto("text.png"), 2300, 2000);
    const options = { polarity: "dark", minPixels: 200 };
    expect(mser({ ...bytes, data: Uint16Array.from(bytes.data) }, options)).toEqual(mser(bytes, options));
  });

  test("16-bit samples keep their low bits, and delta counts them", () => {
    const deep = { ...nested, data: Uint16Array.from(nested.data, (v) => 40960 + v) };
    expect(mser(deep, { polarity: "dark" }).regions.map(({ level }) => level)).toEqual([40970, 41010, 41060]);
    expect(areas({ delta: 40 }, deep)).toEqual([100, 400]);
  });
});

describe("regions", () => {
  test("an ellipse has the size and direction of the shape that made it", () => {
    const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
    const inside = (x, y) => ((x * cos + y * sin) / 60) ** 2 + ((y * cos - x * sin) / 25) ** 2 <= 1;
    const [region] = mser(
      drawImage(200, 160, (x, y) => (inside(x - 100, y - 80) ? 0 : 255)),
      { polarity: "dark" },
    ).regions;
    const near = (value, digits) => expect.closeTo(value, digits);
    expect(regionEllipse(region)).toEqual({
      x: 100,
      y: 80,
      radiusX: near(60, 0),
      radiusY: near(25, 0),
      rotation: near(0.5, 2),
    });
  });

  test("a 3-D region has no ellipse, and another image has no such pixels", () => {
    expect(thrown(() => regionEllipse({ mean: [1, 2, 3], covariance: [] }))).toMatch(/only 2-D/);
    const [region] = mser(nested).regions;
    for (const other of [noiseImage(40, 40, 1), noiseImage(5, 5, 1)]) {
      expect(thrown(() => regionPixels(other, region))).toMatch(/does not fit this image/);
    }
  });
});

describe("the kernel", () => {
  test("10,000 calls leave its memory as the first did", () => {
    const sizes = new Set();
    releaseMemory();
    setLogger((message) => message.includes("holds") && sizes.add(message), "debug");
    for (let call = 0; call < 10_000; call++) mser(nested);
    expect(sizes.size).toBe(1);
  });

  test("a logger may call the library", () => {
    const wanted = mser(nested);
    setLogger(() => {
      setLogger(null);
      mser(noiseImage(300, 300, 1));
    });
    expect(mser(nested)).toEqual(wanted);
  });

  test("the shipped binary can be supplied, and no other", () => {
    useKernel(new WebAssembly.Module(readFileSync(new URL("../dist/kernel.wasm", import.meta.url))));
    expect(areas({})).toEqual([16, 100, 400]);
    const empty = new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
    expect(thrown(() => useKernel(empty))).toMatch(/@vl\/mser\/kernel.wasm; got "another module"/);
  });
});
