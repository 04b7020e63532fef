import { expect, test } from "vitest";
import { pageWith } from "./page";

const inPage = pageWith();
const RED = { color: "red", lineWidth: 1 };

/** Draws on black, and gives the red of some pixels. */
const redsAfter = (name, result, style, places) =>
  inPage(
    ([name, result, style, places]) => {
      const context = vl.drawImage(new OffscreenCanvas(1, 1), {
        data: new Uint8Array(40 * 40),
        width: 40,
        height: 40,
      });
      vl[name](context, result, style);
      if (context.strokeStyle !== "#000000") throw new Error("The context's own style was changed.");
      return places.map(([x, y]) => context.getImageData(x, y, 1, 1).data[0] > 100);
    },
    [name, result, style, places],
  );

test.each([
  [
    "drawBoxes",
    [{ x: 5, y: 20, width: 20, height: 10 }],
    { ...RED, lineWidth: 2 },
    [
      [4, 25],
      [24, 25],
    ],
    [
      [15, 25],
      [8, 10],
    ],
  ],
  [
    "drawOutline",
    [
      [5, 5],
      [30, 5],
      [30, 30],
    ],
    RED,
    [
      [15, 5],
      [30, 15],
      [15, 15],
    ],
    [
      [15, 4],
      [15, 6],
      [5, 30],
    ],
  ],
  ["drawOutline", null, RED, [], [[0, 0]]],
  [
    "drawMatches",
    { matches: [[5, 10, 5, 10]] },
    { color: "red", lineWidth: 2, fixed: { x: 25 } },
    [
      [5, 10],
      [18, 10],
      [30, 10],
    ],
    [
      [18, 12],
      [37, 10],
    ],
  ],
  [
    "drawFrames",
    { frames: [[20, 20, 5, Math.PI / 2]] },
    RED,
    [
      [30, 20],
      [20, 10],
      [20, 25],
    ],
    [
      [25, 20],
      [20, 15],
    ],
  ],
  [
    "drawFrames",
    [[20, 20, 15, 0, 0, 5]],
    RED,
    [
      [5, 20],
      [20, 25],
      [28, 20],
    ],
    [
      [20, 35],
      [12, 20],
    ],
  ],
  [
    "drawSegments",
    { labels: Array.from({ length: 1600 }, (_, at) => Number(at % 40 >= 20)) },
    RED,
    [
      [19, 5],
      [19, 39],
    ],
    [
      [18, 5],
      [39, 5],
      [5, 39],
    ],
  ],
])("%s marks its result, case %#", async (name, result, style, marked, clear) => {
  expect(await redsAfter(name, result, style, [...marked, ...clear])).toEqual([
    ...marked.map(() => true),
    ...clear.map(() => false),
  ]);
});

test("drawImage shows every sample type and number of channels", async () => {
  const pixels = await inPage(() =>
    [
      Uint8Array.of(51),
      Uint16Array.of(13107, 65535),
      Float32Array.of(0.2, 0.2, 0.2),
      Uint8ClampedArray.of(51, 51, 51, 255),
    ].map((data) => [
      ...vl
        .drawImage(document.createElement("canvas"), { data, width: 1, height: 1 })
        .getImageData(0, 0, 1, 1).data,
    ]),
  );
  expect(pixels).toEqual(Array(4).fill([51, 51, 51, 255]));
});

test("a canvas in place of its context is named", async () => {
  await expect(inPage(() => vl.drawBoxes(document.createElement("canvas"), []))).rejects.toThrow(
    /context must be the result of canvas.getContext/,
  );
});
