// The work behind `vl colmap`: features for each photo, and matches for each pair.
import type { Matrix } from "@vl/core";
import { inChunks, toBytes, zoomOf } from "@vl/node/internal";
import { matchDescriptors, sift } from "@vl/sift";
import { bytesForPicture } from "../each-picture";
import { withRemedy } from "../failure";
import { zoomFrames } from "../images/coordinates";
import type { ImageFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { SIFT_REMEDY, siftBytesPerPixel } from "../sift-flags";
import { defineTask, type Task } from "../tasks/task";
import { colmapKeysText } from "../vlfeat/key-files";

export interface FeatureFlags extends ImageFlags {
  firstOctave: number;
  peakThresh: number;
  maxFeatures: number;
}

export interface Described {
  descriptors: Matrix<Uint8Array>;
  text: string[];
}

export interface MatchSettings {
  /** On shared memory, so that workers need no copies. */
  descriptors: Matrix<Uint8Array>[];
  maxRatio: number;
}

export const featuresTask: Task<string, FeatureFlags, Described> = defineTask({
  name: "colmap features",
  bytes: (path, flags) => bytesForPicture(path, flags, siftBytesPerPixel(flags)),
  async run(path, flags) {
    const { firstOctave, peakThresh: peakThreshold, maxFeatures, maxSide } = flags;
    // COLMAP pays no heed to EXIF's rotation.
    const picture = await readPicture(path, { maxSide, isAsStored: true });
    const { frames, descriptors } = await withRemedy(SIFT_REMEDY, () =>
      sift(toBytes(picture), { firstOctave, peakThreshold, maxFeatures, root: true }),
    );
    return {
      descriptors,
      text: [...inChunks(colmapKeysText({ frames: zoomFrames(frames, zoomOf(picture)), descriptors }))],
    };
  },
});

export const matchesTask: Task<number[], MatchSettings, Uint32Array> = defineTask({
  name: "colmap matches",
  bytes: (pair, { descriptors }) => 2000 * Math.max(...pair.map((index) => descriptors[index].rows)),
  run: async ([first, second], { descriptors, maxRatio }) =>
    matchDescriptors(descriptors[first], descriptors[second], { maxRatio, mutual: true }).pairs.data,
});
