import { checkOptionNames, positiveOption, reject } from "@vl/core/authoring";
import type { Context, Style } from "./types";

const YELLOW = "#ffd21f";
// For a canvas that is not on the screen: its longer side is taken to be shown this many pixels long.
const USUAL_SIDE = 900;

/** Two pixels of the screen, in the context's units. */
function usualLineWidth(context: Context): number {
  const { width, height, clientWidth, clientHeight } = context.canvas as HTMLCanvasElement;
  const shrinking =
    clientWidth && clientHeight
      ? Math.max(width / clientWidth, height / clientHeight)
      : Math.max(1, width / USUAL_SIDE, height / USUAL_SIDE);
  const { a, b, c, d } = context.getTransform();
  return (2 * shrinking) / Math.sqrt(Math.abs(a * d - b * c));
}

/** Runs `draw` with the style's colour and width set, and then puts the context's own back. */
export function withPen<Given extends Style>(
  context: Context,
  style: Given,
  otherNames: (keyof Given & string)[],
  draw: (lineWidth: number) => void,
): void {
  if (typeof context?.stroke !== "function")
    reject("INVALID_INPUT", "context", 'the result of canvas.getContext("2d") or drawImage', context);
  checkOptionNames(style, ["color", "lineWidth", ...otherNames], "style");
  const lineWidth =
    style.lineWidth === undefined ? usualLineWidth(context) : positiveOption("lineWidth", style.lineWidth);
  context.save();
  try {
    context.strokeStyle = context.fillStyle = style.color ?? YELLOW;
    context.lineWidth = lineWidth;
    draw(lineWidth);
  } finally {
    context.restore();
  }
}
