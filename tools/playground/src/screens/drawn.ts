/// <reference types="vite/client" />
import { drawImage } from "@vl/browser";
import type { View } from "../catalogue";
import { blankPicture, sayFound } from "../stage";
import type { Draw } from "../views/types";
import type { Page, Screen } from "./types";

const VIEWS: Record<string, { draw: Draw }> = import.meta.glob("../views/*.ts", { eager: true });

/** A view that draws itself whole. It does so off the screen, where a result that comes too late does no harm. */
export function drawnScreen({ runner }: Page, view: View): Screen {
  const { draw } = VIEWS[`../views/${view.id}.ts`];
  return {
    async run({ photo: { picture }, options, signal }) {
      const context = drawImage(new OffscreenCanvas(1, 1), picture);
      const start = performance.now();
      let found = { summary: "", milliseconds: 0 };
      const computed = (summary: string): void => {
        found = { summary, milliseconds: performance.now() - start };
      };
      const step = { label: view.tab, pixels: picture.width * picture.height };
      await runner.timed(step, signal, (work) => draw(context, picture, options, computed, work));
      blankPicture(picture).drawImage(context.canvas, 0, 0);
      sayFound(found.summary, found.milliseconds, picture);
    },
  };
}
