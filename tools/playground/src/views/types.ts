import type { Progress } from "@vl/core";

export type Options = Record<string, number>;
export type OnProgress = (progress: Progress) => void;

/**
 * Draws a view on `context`, which already shows `image`. The page shows this function's body as its code,
 * less the lines that call `computed`, which marks the end of the timed part and says what was found.
 */
export type Draw<Settings = Options> = (
  context: OffscreenCanvasRenderingContext2D,
  image: ImageData,
  options: Settings,
  computed: (summary: string) => void,
  onProgress: OnProgress,
) => void;
