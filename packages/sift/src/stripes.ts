// Cuts a scale space into shares for threads: the large octaves into stripes, and the small ones as one.

import { type Size, sizeAt } from "@vl/core/authoring";
import type { SiftSettings } from "./options";
import { detectedReach, scheduleOf } from "./schedule";

// Several stripes for each thread even out a photo whose detail lies in one half.
const STRIPES_PER_THREAD = 2;
// A stripe repeats the blur of its margins, so it must be several margins high.
const LEAST_MARGINS = 3;
const LEAST_STRIPE_PIXELS = 100_000;

export interface Stripe {
  octave: number;
  /** The rows to work on. Without them, it is all of this octave and the later ones. */
  rows?: [from: number, to: number];
  /** The rows that it reads: of the image in the first octave, and else of its own. */
  reads: [from: number, to: number];
}

export function stripesOf(image: Size, settings: SiftSettings, threads: number): Stripe[] {
  const { firstOctave, octaves } = settings;
  const stripes: Stripe[] = [];
  for (let octave = firstOctave; octave < firstOctave + octaves; octave++) {
    const { width, height } = sizeAt(image, octave);
    const [step, end] = octave === firstOctave ? [2 ** octave, image.height] : [1, height];
    const { margin } = scheduleOf(settings, octave, true, (level) => detectedReach(level, settings) + 1);
    const most = Math.min(height / (LEAST_MARGINS * margin), (width * height) / LEAST_STRIPE_PIXELS);
    // Not where their margins would cost more than that saves.
    const perThread = Math.max(1, Math.min(STRIPES_PER_THREAD, Math.floor(most / (2 * threads))));
    const count = Math.floor(Math.min(perThread * threads, most));
    if (threads === 1 || count < 2) return [...stripes, { octave, reads: [0, end] }];
    const edge = (index: number): number =>
      index < count ? Math.floor((index * height) / count) & ~1 : height;
    for (let index = 0; index < count; index++) {
      const from = edge(index);
      const to = edge(index + 1);
      // A doubled row lies between two of the image's.
      const last = Math.ceil((to + margin) * step) + 2;
      stripes.push({
        octave,
        rows: [from, to],
        reads: [Math.max(0, Math.floor((from - margin) * step)), Math.min(end, last)],
      });
    }
  }
  return stripes;
}
