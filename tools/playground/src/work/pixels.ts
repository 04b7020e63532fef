import type { Image } from "@vl/core";

/** A canvas that shows the picture, which is used up. A transparent one goes on white, as a viewer shows it. */
export function contextOf(picture: ImageBitmap): OffscreenCanvasRenderingContext2D {
  const canvas = new OffscreenCanvas(picture.width, picture.height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0);
  picture.close();
  return context;
}

export function pixelsOf(picture: ImageBitmap): ImageData {
  const { width, height } = picture;
  return contextOf(picture).getImageData(0, 0, width, height);
}

export function bitmapOf({ data, width, height }: Image): ImageBitmap {
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0);
  return canvas.transferToImageBitmap();
}
