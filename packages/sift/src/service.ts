import { type Batch, type Describing, joinBatches } from "./features";
import { findInShare } from "./find";
import type { FramesKernelArena, MatchKernelArena } from "./generated/kernel";
import { type MatchService, matchService } from "./match-service";
import type { Share } from "./sweep";

export interface SiftService extends MatchService {
  /** `next` holds the rows of the next octave that a share of one octave gives. */
  find(share: Share, settings: Describing): { batch: Batch; next?: Float32Array };
}

export function service(arena: FramesKernelArena): SiftService {
  return {
    // A worker has the kernel of the call that hired it, and gets only that call's methods.
    ...matchService(arena as unknown as MatchKernelArena),
    find(share, settings) {
      const start = arena.reserve(0);
      let next: Float32Array | undefined;
      const batches = findInShare(arena, share, settings, (address, length) => {
        next = arena.view(Float32Array, address, length).slice();
      });
      arena.release(start);
      return { batch: joinBatches(batches, settings), next };
    },
  };
}
