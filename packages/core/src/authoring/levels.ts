import type { Samples } from "../types";

const MOST_SAMPLES = 4096;
const TAIL = 0.005;
/** Black and white may lie this far beyond the percentiles, as a share of the range between those. */
const HEADROOM = 0.5;
/** Or this many times the noise, where that range is all noise and the subject is a few stars or letters. */
const HEADROOM_IN_NOISE = 30;

function extremesOf(data: Samples, channels: number, colours: number): { least: number; most: number } {
  const fullRange = data.BYTES_PER_ELEMENT === 1 ? 255 : Number.NaN;
  let least = Infinity;
  let most = -Infinity;
  for (let colour = 0; colour < colours; colour++) {
    for (let at = colour; at < data.length && most - least !== fullRange; at += channels) {
      const value = data[at];
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  return { least, most };
}

/**
 * The values to show as black and white. They are the least and the greatest, unless those lie far from nearly all
 * others, as a hot pixel or a no-data value does. With `channels`, alpha is ignored.
 */
export function robustRange(data: Samples, channels = 1): { black: number; white: number } {
  const colours = channels < 3 ? 1 : 3;
  const { least, most } = extremesOf(data, channels, colours);
  const pixels = data.length / channels;
  const count = Math.min(pixels, MOST_SAMPLES);
  // Steps of the golden ratio share no period with the rows.
  const pixelOf = (index: number): number =>
    count < pixels ? Math.floor(((index * 0.6180339887498949) % 1) * pixels) : index;
  const sample = new Float64Array(count);
  const steps = new Float64Array(count);
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const at = pixelOf(index) * channels + (index % colours);
    const value = data[at];
    // A fill or saturation may cover any share of the image, so the two extremes do not count.
    if (!(value > least && value < most)) continue;
    steps[kept] = Math.abs(value - (data[at + channels] ?? value));
    sample[kept++] = value;
  }
  const inner = sample.subarray(0, kept).sort();
  const low = inner[Math.floor(TAIL * kept)];
  const high = inner[kept - 1 - Math.floor(TAIL * kept)];
  if (!(high > low)) return { black: least, white: most };
  const noise = steps.subarray(0, kept).sort()[kept >> 1];
  const headroom = Math.max(HEADROOM * (high - low), HEADROOM_IN_NOISE * noise);
  return { black: Math.max(least, low - headroom), white: Math.min(most, high + headroom) };
}
