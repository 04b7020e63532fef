import type { Context, DecodedImage } from "@vl/browser";
import type { Progress } from "@vl/core";

export type Options = Record<string, number>;

/** The options by which the page follows and stops an `…Async` call. */
export interface Work {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

/**
 * Draws a view on `context`, which already shows `image`. The page shows this function's body as its code,
 * less the lines that call `computed`, which marks the end of the timed part and says what was found.
 * A palette has four bytes for each colour.
 */
export type Draw<Settings = Options> = (
  context: Context,
  image: DecodedImage,
  options: Settings,
  computed: (summary: string, palette?: Uint8Array) => void,
  work: Work,
) => Promise<void>;
