import type { KernelArena } from "./generated/kernel";
import type { Grid } from "./grid";
import type { MserSettings } from "./options";
import type { Found } from "./regions";
import { putGrid, search } from "./search";
import type { Polarity } from "./types";

export interface MserService {
  search(grid: Grid, settings: MserSettings, polarity: Polarity): Found;
}

export function service(arena: KernelArena): MserService {
  return {
    search(grid, settings, polarity) {
      const gray = putGrid(arena, grid);
      const found = search(arena, gray, grid, settings, polarity);
      arena.release(gray);
      return { ...found, results: found.results.slice() };
    },
  };
}
