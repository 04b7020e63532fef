// Fills an index with more photos than there is time to describe.
import { Random } from "@vl/core";
import { noiseImage } from "@vl/fixtures";
import { type PhotoFeatures, photoFeatures } from "@vl/jobs";
import { workerRunner } from "@vl/jobs/internal";
import { readImage } from "@vl/node";
import { type Arrival, openStore, PROGRAM } from "@vl/photo-index/internal";
import sharp, { type Sharp } from "sharp";

const FEATURES = 1500;
const SOURCE_PHOTOS = 20;
const PHOTOS_PER_PUT = 128;
// In 32-bit numbers.
const DESCRIPTOR = 32;

/** Smooth noise, which has as many features as a busy photo. */
export function texture(seed: number): Sharp {
  const { data, width, height } = noiseImage(96, 72, seed);
  return sharp(data, { raw: { width, height, channels: 1 } }).resize(640);
}

export class PhotoGenerator {
  private readonly random = new Random(1);
  private readonly sources: PhotoFeatures[] = [];
  private made = 0;

  /** Each descriptor joins the halves of two real ones, so it is new, and its words are as uneven as real ones. */
  private next(): Arrival {
    const pick = (): PhotoFeatures => this.sources[this.random.index(SOURCE_PHOTOS)];
    const halves = [pick(), pick()].map(({ descriptors }) => new Int32Array(descriptors.data.buffer));
    const numbers = new Int32Array(FEATURES * DESCRIPTOR);
    for (let row = 0; row < FEATURES; row++) {
      for (const [half, source] of halves.entries()) {
        const from = this.random.index(FEATURES) * DESCRIPTOR;
        for (let at = (half * DESCRIPTOR) / 2; at < ((half + 1) * DESCRIPTOR) / 2; at++)
          numbers[row * DESCRIPTOR + at] = source[from + at];
      }
    }
    const descriptors = { data: new Uint8Array(numbers.buffer), rows: FEATURES, cols: 4 * DESCRIPTOR };
    const key = `generated/${this.made++}`;
    return {
      key,
      origin: PROGRAM,
      bytes: 0,
      modified: "",
      digest: key,
      features: { ...pick(), descriptors },
    };
  }

  /** Adds photos until it has made `count`. */
  async fill(location: string, count: number): Promise<void> {
    while (this.sources.length < SOURCE_PHOTOS)
      this.sources.push(
        photoFeatures(
          await readImage(
            await texture(1e6 + this.sources.length)
              .png()
              .toBuffer(),
          ),
        ),
      );
    const store = await openStore(location, true, console.error);
    const work = { runner: workerRunner("fill", {}), onShare: (): void => {} };
    while (this.made < count)
      await store.put(
        Array.from({ length: Math.min(PHOTOS_PER_PUT, count - this.made) }, () => this.next()),
        work,
      );
    await store.settle(work, false);
    await store.close();
  }
}
