import type { View } from "../catalogue";
import type { Photo, Still } from "../photos";
import type { Samples } from "../samples";
import type { Options } from "../views/types";
import type { Runner } from "../work/runner";

export type Settings = Record<string, number | string | boolean>;

/** What a screen may ask of the page. */
export interface Page {
  runner: Runner;
  samples: Samples;
  /** The longest side that photos are worked on at. */
  longest: number;
  /** Stops the work at hand, and computes the view again. */
  restart(): void;
  /** Computes the view again once the work at hand is done. */
  refresh(): void;
  show(photo: Photo): void;
  /** Gives `take` those of the files that are images, shrunk to `longest`, and then restarts. */
  load(files: File[], longest: number, take: (photos: Still[]) => void): void;
}

export interface Scene {
  /** The chosen photo or the camera's frame, at the working size. */
  photo: Still;
  isLive: boolean;
  longest: number;
  options: Options;
  signal: AbortSignal;
}

/** The page's side of a view. */
export interface Screen {
  /** Its controls under the picture, and among the settings. */
  actions?: HTMLElement[];
  panel?: HTMLElement[];
  /** Options beside those of the sliders. */
  settings?(): Settings;
  /** Which code and guide to show, if its controls choose among several. */
  variant?(): Pick<View, "id" | "guide">;
  /** Returns whether it has a use of its own for these files. */
  takeFiles?(files: File[], wereDropped: boolean): boolean;
  /** Forgets the last result: the photo or the view has changed. */
  clear?(): void;
  run(scene: Scene): Promise<void>;
}
