/// <reference types="vite/client" />
// What the worker can do. Pictures travel as bitmaps, and become pixels only here.
import type { Box, HogDetector } from "@vl/hog";
import type { Alignment, AlignOptions, Collection } from "@vl/jobs";
import { align } from "../recipes/align";
import { detect, train } from "../recipes/detect";
import { collect, type Found, query } from "../recipes/search";
import type { Draw, OnProgress, Options } from "../views/types";
import { bitmapOf, contextOf, pixelsOf } from "./pixels";
import { secondView } from "./second-view";

interface Drawn {
  picture: ImageBitmap;
  summary: string;
  /** Without the drawing. */
  milliseconds: number;
}

export interface Tasks {
  draw(input: { view: string; picture: ImageBitmap; options: Options }, onProgress: OnProgress): Drawn;
  secondView(picture: ImageBitmap, onProgress: OnProgress): ImageBitmap;
  align(
    input: { moving: ImageBitmap; fixed: ImageBitmap; options: AlignOptions },
    onProgress: OnProgress,
  ): (Alignment & { aligned: ImageBitmap }) | null;
  collect(
    photos: { id: string; picture: ImageBitmap }[],
    onProgress: OnProgress,
  ): { collection: Collection; file: Uint8Array<ArrayBuffer> };
  query(
    input: { collection: Collection; picture: ImageBitmap; options: { thorough: boolean } },
    onProgress: OnProgress,
  ): Found[];
  train(
    examples: { picture: ImageBitmap; boxes: Box[] }[],
    onProgress: OnProgress,
  ): { detector: HogDetector; file: Uint8Array<ArrayBuffer> };
  detect(
    input: { detector: HogDetector; picture: ImageBitmap; options: Options },
    onProgress: OnProgress,
  ): (Box & { score: number })[];
}

const VIEWS: Record<string, { draw: Draw }> = import.meta.glob("../views/*.ts", { eager: true });

export const TASKS: Tasks = {
  draw({ view, picture, options }, onProgress) {
    const context = contextOf(picture);
    const image = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
    const start = performance.now();
    let found = { summary: "", milliseconds: 0 };
    const computed = (summary: string): void => {
      found = { summary, milliseconds: performance.now() - start };
    };
    VIEWS[`../views/${view}.ts`].draw(context, image, options, computed, onProgress);
    return { ...found, picture: context.canvas.transferToImageBitmap() };
  },
  secondView,
  align({ moving, fixed, options }, onProgress) {
    const first = pixelsOf(fixed);
    const second = moving === fixed ? first : pixelsOf(moving);
    const { alignment, aligned } = align(second, first, { ...options, onProgress });
    return alignment && aligned && { ...alignment, aligned: bitmapOf(aligned) };
  },
  collect: (photos, onProgress) =>
    collect(
      photos.map(({ id, picture }) => ({ id, image: pixelsOf(picture) })),
      onProgress,
    ),
  query: ({ collection, picture, options }) => query(collection, pixelsOf(picture), options),
  train: (examples, onProgress) =>
    train(
      examples.map(({ picture, boxes }) => ({ image: pixelsOf(picture), boxes })),
      onProgress,
    ),
  detect: ({ detector, picture, options }) => detect(detector, pixelsOf(picture), options),
};
