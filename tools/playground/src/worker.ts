/// <reference types="vite/client" />
// Computes and draws off the page's thread, so that the controls never wait.
import type { Draw, Options } from "./views/types";

export interface Job {
  view: string;
  options: Options;
  photo: ImageBitmap;
}

export type Answer = { picture: ImageBitmap; summary: string; milliseconds: number } | { problem: string };

const VIEWS: Record<string, { draw: Draw }> = import.meta.glob("./views/*.ts", { eager: true });

function render({ view, options, photo }: Job): Answer {
  const canvas = new OffscreenCanvas(photo.width, photo.height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  // A transparent picture goes on white, as a viewer shows it.
  context.fillStyle = "white";
  context.fillRect(0, 0, photo.width, photo.height);
  context.drawImage(photo, 0, 0);
  photo.close();
  const image = context.getImageData(0, 0, canvas.width, canvas.height);
  const start = performance.now();
  let found = { summary: "", milliseconds: 0 };
  VIEWS[`./views/${view}.ts`].draw(context, image, options, (summary) => {
    found = { summary, milliseconds: performance.now() - start };
  });
  return { ...found, picture: canvas.transferToImageBitmap() };
}

self.onmessage = ({ data }: MessageEvent<Job>): void => {
  try {
    const answer = render(data);
    self.postMessage(answer, { transfer: "picture" in answer ? [answer.picture] : [] });
  } catch (error) {
    self.postMessage({ problem: (error as Error).message });
  }
};
