import type { Image } from "@vl/core";
import { type Size, sizeAt } from "@vl/core/authoring";
import {
  ASYNC_OPTION_NAMES,
  readAsyncOptions,
  shareOut,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import type { Batch } from "./features";
import { finishFinding } from "./find";
import { framesKernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { SIFT_NAMES } from "./options";
import type { Strip } from "./rows";
import { planSift } from "./sift";
import { type Stripe, stripesOf } from "./stripes";
import type { SiftAsyncOptions, SiftFeatures } from "./types";

/** Rows of an octave that a stripe of the one before has made, or will make. */
interface Made {
  octave: number;
  top: number;
  end: number;
  rows: Promise<Float32Array | undefined>;
}

function cut(image: Strip, { reads: [top, end] }: Stripe): Strip {
  const samples = image.width * image.channels;
  return { ...image, top, data: snapshot(image.data.subarray(top * samples, end * samples)) };
}

async function assemble(size: Size, { octave, reads: [top, end] }: Stripe, made: Made[]): Promise<Strip> {
  const data = new Float32Array((end - top) * size.width);
  for (const part of made) {
    const from = Math.max(top, part.top);
    const to = Math.min(end, part.end);
    if (part.octave !== octave || from >= to) continue;
    const rows = (await part.rows) as Float32Array;
    data.set(
      rows.subarray((from - part.top) * size.width, (to - part.top) * size.width),
      (from - top) * size.width,
    );
  }
  return { ...size, channels: 1, top, data };
}

/**
 * `sift` on worker threads, with the same result.
 * @example const { frames, descriptors } = await siftAsync(photo, { signal });
 */
export async function siftAsync(image: Image, options: SiftAsyncOptions = {}): Promise<SiftFeatures> {
  const { share: whole, settings, job } = planSift(image, options, [...SIFT_NAMES, ...ASYNC_OPTION_NAMES]);
  const { threads, signal } = readAsyncOptions(options);
  const stripes = stripesOf(whole.strip, settings, threads);
  const tasks = stripes.map((stripe) => ({
    stripe,
    strip: stripe.octave === whole.octave ? cut(whole.strip, stripe) : undefined,
  }));
  const made: Made[] = [];
  const crew = {
    ...WORKERS,
    kernel: framesKernel,
    job,
    signal,
    threads: Math.max(1, Math.min(threads, stripes.length)),
  };
  const batches: Batch[] = await withWorkers(crew, (workers) =>
    shareOut(workers, tasks, async (worker, { stripe, strip: given }) => {
      const { octave, rows } = stripe;
      const found = Promise.resolve(given ?? assemble(sizeAt(whole.strip, octave), stripe, made)).then(
        (strip) => {
          const share = { strip, octave, rows, endOctave: rows ? octave + 1 : whole.endOctave };
          return worker.call("find", [share, settings], [strip.data.buffer as ArrayBuffer]);
        },
      );
      if (rows) {
        // A failure is reported by the line after.
        const next = found.then(
          (result) => result.next,
          () => undefined,
        );
        made.push({ octave: octave + 1, top: rows[0] >> 1, end: rows[1] >> 1, rows: next });
      }
      return (await found).batch;
    }),
  );
  return finishFinding(batches, settings);
}
