import { transformPoints } from "@vl/geometry";
import { alignImagesAsync } from "@vl/jobs";
import { photo } from "./photos";
import { type Finding, place, YELLOW } from "./sheet";
import { cornersOf, emptyScene, layOn } from "./views";

const LINES = 22;

export async function align(): Promise<Finding> {
  const original = await photo("astronaut.png");
  const view = emptyScene(512, 560);
  const warp = layOn(view, original, [150, 25, 500, 150, 400, 540, 12, 440], 0.8);

  const alignment = await alignImagesAsync(view, original);
  if (!alignment) throw new Error("The astronaut's two views were not aligned.");

  const corners = cornersOf(original);
  const { data } = transformPoints(alignment.matrix, transformPoints(warp, corners));
  const miss = Math.max(
    ...corners.map(([x, y], row) => Math.hypot(data[2 * row] - x, data[2 * row + 1] - y)),
  );
  const { matches } = alignment;
  const [left, right] = [await place(view, [10, 10, 345, 380]), await place(original, [365, 10, 345, 380])];
  const lines = Array.from({ length: LINES }, (_, line) => {
    const [x, y, toX, toY] = matches.data.subarray(4 * Math.floor((line * matches.rows) / LINES));
    const [from, to] = [left.at(x, y), right.at(toX, toY)];
    // The sheet shows only the middle of the original.
    if (to[0] < 370 || to[0] > 705) return "";
    return `<g stroke="${YELLOW}" stroke-linecap="round"><path d="M${from}L${to}" opacity="0.85"/><path d="M${from}h0M${to}h0" stroke-width="7"/></g>`;
  });
  return {
    summary: `${matches.rows} matches lay a warp of astronaut.png back on it, with every corner within ${miss.toFixed(2)} pixels.`,
    marks: [left.mark, right.mark, ...lines],
  };
}
