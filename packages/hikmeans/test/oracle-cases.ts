// The inputs whose results from native VLFeat are kept in recorded.json. No cluster of theirs runs empty.
import { randomVectors } from "@vl/fixtures";

export const cases = {
  "128 columns": [randomVectors(2000, 128, 1), { k: 10, depth: 2, seed: 3 }],
  "21 columns, down to single vectors": [randomVectors(200, 21, 2), { k: 3, depth: 6 }],
  "depth 1, cut short": [randomVectors(500, 7, 3), { k: 5, depth: 1, maxIterations: 2 }],
};
