// How the …Async jobs treat the calling thread. Node and a page both run this.
import type { Image } from "@vl/core";
import {
  alignImagesAsync,
  evaluateDetectorAsync,
  groupPhotosAsync,
  hogDetectAsync,
  photoCollectionAsync,
  searchPhotosAsync,
  trainDetectorAsync,
} from "@vl/jobs";
import { superpixelsAsync } from "@vl/quickshift";

export interface Responsiveness {
  name: string;
  /** Both in milliseconds. */
  longestBlock: number;
  abortDelay: number;
}

const PHOTOS = 24;
const BOX = { x: 500, y: 300, width: 220, height: 260 };

/** The longest gap between the ticks of a timer while `work` runs. */
export async function longestBlockOf(work: () => Promise<unknown>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const tick = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}

/** Counted from when the abort was due, since a blocked thread would delay the signal too. */
async function abortDelayOf(work: (signal: AbortSignal) => Promise<unknown>, after: number): Promise<number> {
  const start = performance.now();
  await work(AbortSignal.timeout(after)).catch(() => {});
  return Math.max(0, performance.now() - start - after);
}

/** `first` and `second` show the same thing, and `other` does not. */
export async function measureResponsiveness(
  first: Image,
  second: Image,
  other: Image,
): Promise<Responsiveness[]> {
  const photos = Array.from({ length: PHOTOS }, (_, at) => ({ id: `${at}`, image: at % 2 ? first : second }));
  const examples = photos.map(({ image }) => ({ image, boxes: [BOX] }));
  let collection: Awaited<ReturnType<typeof photoCollectionAsync>>;
  let trained: Awaited<ReturnType<typeof trainDetectorAsync>>;
  const jobs: Record<string, (signal?: AbortSignal) => Promise<unknown>> = {
    alignImagesAsync: (signal) => alignImagesAsync(first, second, { signal }),
    "alignImagesAsync, refusing": (signal) => alignImagesAsync(first, other, { signal }),
    photoCollectionAsync: async (signal) => (collection = await photoCollectionAsync(photos, { signal })),
    searchPhotosAsync: (signal) => searchPhotosAsync(collection, other, { signal }),
    groupPhotosAsync: (signal) => groupPhotosAsync(collection, { signal }),
    trainDetectorAsync: async (signal) => (trained = await trainDetectorAsync(examples, { signal })),
    evaluateDetectorAsync: (signal) => evaluateDetectorAsync(trained.detector, examples, { signal }),
    hogDetectAsync: (signal) => hogDetectAsync(first, trained.detector, { signal }),
    superpixelsAsync: (signal) => superpixelsAsync(first, { signal }),
  };
  const undisturbed: { name: string; longestBlock: number; duration: number }[] = [];
  for (const [name, job] of Object.entries(jobs)) {
    const start = performance.now();
    undisturbed.push({ name, longestBlock: await longestBlockOf(job), duration: performance.now() - start });
  }
  // Afterwards, since Chromium lets a terminated worker finish its task, which would take a core from the next job.
  const results: Responsiveness[] = [];
  for (const { name, longestBlock, duration } of undisturbed)
    results.push({
      name,
      longestBlock,
      abortDelay: await abortDelayOf(jobs[name], Math.round(duration / 4)),
    });
  return results;
}
