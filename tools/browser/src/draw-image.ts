import type { Image, Samples } from "@vl/core";
import { checkImage, reject } from "@vl/core/authoring";
import type { Context } from "./types";

/** The values of black and white. Floats outside 0 to 1 are stretched over their own range. */
function levelsOf(data: Samples): { black: number; white: number } {
  if (data.BYTES_PER_ELEMENT <= 2) return { black: 0, white: 256 ** data.BYTES_PER_ELEMENT - 1 };
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < data.length; at++) {
    if (data[at] < least) least = data[at];
    if (data[at] > most) most = data[at];
  }
  return least >= 0 && most <= 1 ? { black: 0, white: 1 } : { black: least, white: most };
}

export function imageDataOf({ data, width, height, channels }: Required<Image>): ImageData {
  const result = new ImageData(width, height);
  const rgba = result.data;
  if (channels === 4 && data.BYTES_PER_ELEMENT === 1) {
    rgba.set(data);
    return result;
  }
  const { black, white } = levelsOf(data);
  const factor = 255 / (white - black);
  const colourStep = channels < 3 ? 0 : 1;
  const hasAlpha = channels % 2 === 0;
  for (let from = 0, to = 0; to < rgba.length; from += channels) {
    for (let colour = 0; colour < 3; colour++)
      rgba[to++] = (data[from + colour * colourStep] - black) * factor;
    rgba[to++] = hasAlpha ? (data[from + channels - 1] - black) * factor : 255;
  }
  return result;
}

/**
 * Gives a canvas the image's size and shows the image on it. Returns its context, for drawing results.
 * @example drawBoxes(drawImage(canvas, image), detections);
 */
export function drawImage(canvas: HTMLCanvasElement, image: Image): CanvasRenderingContext2D;
export function drawImage(canvas: OffscreenCanvas, image: Image): OffscreenCanvasRenderingContext2D;
export function drawImage(canvas: HTMLCanvasElement | OffscreenCanvas, image: Image): Context {
  const pixels = checkImage("image", image);
  const context = canvas?.getContext?.("2d") as Context | null;
  if (!context) reject("INVALID_INPUT", "canvas", "a canvas that has no context other than 2d", canvas);
  canvas.width = pixels.width;
  canvas.height = pixels.height;
  context.putImageData(imageDataOf(pixels), 0, 0);
  return context;
}
