// The rules that drop frames.
import type { Size } from "@vl/core/authoring";
import type { Frame } from "./frame";

/** How near in position and scale a weaker frame must be to be suppressed, relative to the stronger one's scale. */
const TOLERANCE = 0.5;

function suppresses(stronger: Frame, weaker: Frame): boolean {
  const scale = stronger.shape.a11;
  const other = weaker.shape.a11;
  return (
    Math.abs(weaker.x - stronger.x) < TOLERANCE * scale &&
    other < (1 + TOLERANCE) * scale &&
    scale < (1 + TOLERANCE) * other &&
    Math.abs(weaker.peakScore) < Math.abs(stronger.peakScore)
  );
}

/** Non-maximum suppression of circular frames, in their order: one that is gone suppresses no others. */
export function withoutWeakerTwins(frames: Frame[]): Frame[] {
  const byRow = [...frames.keys()].sort((a, b) => frames[a].y - frames[b].y);
  const places = new Uint32Array(frames.length);
  for (const [place, index] of byRow.entries()) places[index] = place;
  const isGone = new Uint8Array(frames.length);
  const suppressAlong = (index: number, direction: number): void => {
    const frame = frames[index];
    for (let place = places[index] + direction; place >= 0 && place < byRow.length; place += direction) {
      const other = frames[byRow[place]];
      if (Math.abs(other.y - frame.y) >= TOLERANCE * frame.shape.a11) return;
      if (suppresses(frame, other)) isGone[byRow[place]] = 1;
    }
  };
  for (const index of frames.keys()) {
    if (isGone[index]) continue;
    suppressAlong(index, -1);
    suppressAlong(index, 1);
  }
  return frames.filter((_, index) => !isGone[index]);
}

export function withinBorder(frames: Frame[], { width, height }: Size, margin: number): Frame[] {
  return frames.filter(({ x, y, shape }) => {
    const reach = margin * shape.a11;
    return x >= reach && y >= reach && x + reach <= width - 1 && y + reach <= height - 1;
  });
}

/** The `count` frames with the strongest response, in their order. The earlier wins a tie. */
export function strongest(frames: Frame[], count: number): Frame[] {
  if (frames.length <= count) return frames;
  const ranked = [...frames].sort((a, b) => Math.abs(b.peakScore) - Math.abs(a.peakScore));
  const kept = new Set(ranked.slice(0, count));
  return frames.filter((frame) => kept.has(frame));
}
