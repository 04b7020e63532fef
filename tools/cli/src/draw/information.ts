import { sharp } from "@vl/node/internal";
import type { Sharp } from "sharp";

const WIDTH = 800;
const HEIGHT = 500;
const LEFT = 90;
const RIGHT = 760;
const TOP = 50;
const BOTTOM = 430;

function label(x: number, y: number, text: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${text}</text>`;
}

/** Plots `information[m − 1]`, what is left with m clusters, and marks the cut if there is one. */
export async function drawInformation(information: Float64Array, cut: number | undefined): Promise<Sharp> {
  const { scaleLinear, scaleLog } = await import("d3-scale");
  const x = scaleLog([1, Math.max(2, information.length)], [LEFT, RIGHT]);
  const y = scaleLinear([0, information[information.length - 1] || 1], [BOTTOM, TOP]).nice();
  const point = (clusters: number): string =>
    `${x(clusters).toFixed(1)},${y(information[clusters - 1]).toFixed(1)}`;
  const xTicks = x
    .ticks()
    .filter((tick) => /^[125]0*$/.test(`${tick}`) && (information.length < 5000 || `${tick}`[0] === "1"));
  const parts = [
    ...xTicks.map(
      (tick) =>
        `<path d="M${x(tick)} ${TOP}V${BOTTOM}" stroke="#ddd"/>${label(x(tick), BOTTOM + 22, tick.toLocaleString("en-US"))}`,
    ),
    ...y
      .ticks(6)
      .map(
        (tick) =>
          `<path d="M${LEFT} ${y(tick)}H${RIGHT}" stroke="#ddd"/>${label(LEFT - 8, y(tick) + 5, y.tickFormat(6)(tick), 'text-anchor="end"')}`,
      ),
    `<polyline points="${[...new Set(Array.from(information, (_, i) => point(i + 1)))].join(" ")}" fill="none" stroke="#0b6bcb" stroke-width="2.5"/>`,
    label((LEFT + RIGHT) / 2, HEIGHT - 18, "clusters"),
    label(-(TOP + BOTTOM) / 2, 24, "information about the labels (nats)", 'transform="rotate(-90)"'),
  ];
  if (cut) {
    const share = (100 * information[cut - 1]) / information[information.length - 1];
    parts.push(`<circle r="6" transform="translate(${point(cut)})" fill="#d9480f"/>`);
    if (Number.isFinite(share))
      parts.push(
        label((LEFT + RIGHT) / 2, 30, `The cut to ${cut} keeps ${share.toFixed(1)} %`, 'fill="#d9480f"'),
      );
  }
  return sharp(
    Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="15" text-anchor="middle">` +
        `<rect width="100%" height="100%" fill="white"/>${parts.join("")}</svg>`,
    ),
  );
}
