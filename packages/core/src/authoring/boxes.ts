// What the reader of annotations and the trainer of detectors both ask of a box.
interface Size {
  width: number;
  height: number;
}

interface Box extends Size {
  x: number;
  y: number;
}

/** A box may cross its photo's edge, as long as this much of it is inside. */
const LEAST_INSIDE = 0.25;

export function describeBox({ x, y, width, height }: Box): string {
  const short = (value: number): number => Number(value.toFixed(2));
  return `${short(width)} × ${short(height)} at ${short(x)}, ${short(y)}`;
}

function shareInside({ x, y, width, height }: Box, photo: Size): number {
  const across = Math.max(0, Math.min(x + width, photo.width) - Math.max(x, 0));
  const down = Math.max(0, Math.min(y + height, photo.height) - Math.max(y, 0));
  return (across * down) / (width * height);
}

/** Why `box` cannot mark an object in a photo of this size, or undefined if it can. */
export function boxFault(box: Box, { width, height }: Size): string | undefined {
  if (box.width <= 1 && box.height <= 1)
    return `the box of ${describeBox(box)} is at most a pixel in size; boxes are in pixels, not in fractions of the photo`;
  if (!(shareInside(box, { width, height }) >= LEAST_INSIDE))
    return `the box of ${describeBox(box)} lies outside its photo of ${width} × ${height} pixels`;
  return undefined;
}
