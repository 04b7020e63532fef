import type { View } from "../catalogue";
import { sayFound, showPicture } from "../stage";
import type { Page, Screen } from "./types";

/** A view that the worker draws whole. */
export function drawnScreen({ runner }: Page, view: View): Screen {
  return {
    async run({ photo: { picture }, options, signal }) {
      const step = { label: view.tab, pixels: picture.width * picture.height };
      const { result } = await runner.call("draw", { view: view.id, picture, options }, step, signal);
      showPicture(result.picture);
      sayFound(result.summary, result.milliseconds, picture);
      result.picture.close();
    },
  };
}
