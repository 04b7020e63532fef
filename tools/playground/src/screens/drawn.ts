/// <reference types="vite/client" />
import { drawImage } from "@vl/browser";
import type { View } from "../catalogue";
import { make } from "../dom";
import { blankPicture, sayFound } from "../stage";
import type { Draw } from "../views/types";
import type { Page, Scene, Screen, Settings } from "./types";

const VIEWS: Record<string, { draw: Draw<Settings> }> = import.meta.glob("../views/*.ts", { eager: true });

/** Runs a file of views/. It draws off the screen, where a result that comes too late does no harm. Gives its palette. */
export async function drawView(
  { runner }: Page,
  { id, tab }: Pick<View, "id" | "tab">,
  scene: Scene,
  settings: Settings = {},
): Promise<Uint8Array | undefined> {
  const { draw } = VIEWS[`../views/${id}.ts`];
  const { picture } = scene.photo;
  const context = drawImage(new OffscreenCanvas(1, 1), picture);
  const start = performance.now();
  let found: { summary: string; milliseconds: number; palette?: Uint8Array } = {
    summary: "",
    milliseconds: 0,
  };
  const computed = (summary: string, palette?: Uint8Array): void => {
    found = { summary, palette, milliseconds: performance.now() - start };
  };
  const step = { label: tab, pixels: picture.width * picture.height };
  const options = { ...scene.options, ...settings };
  await runner.timed(step, scene.signal, (work) => draw(context, picture, options, computed, work));
  blankPicture(picture).drawImage(context.canvas, 0, 0);
  sayFound(found.summary, found.milliseconds, picture);
  return found.palette;
}

function swatchesOf(palette: Uint8Array): HTMLElement[] {
  return Array.from({ length: palette.length / 4 }, (_, index) => {
    const channels = [...palette.subarray(4 * index, 4 * index + 3)];
    const colour = `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
    const patch = make("i", {});
    patch.style.background = colour;
    return make("span", {}, patch, colour);
  });
}

/** A view that draws itself whole. */
export function drawnScreen(page: Page, view: View): Screen {
  const swatches = make("div", { id: "swatches" });
  return {
    actions: [swatches],
    async run(scene) {
      const palette = await drawView(page, view, scene);
      if (palette) swatches.replaceChildren(...swatchesOf(palette));
    },
  };
}
