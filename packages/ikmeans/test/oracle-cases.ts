// The inputs whose results from native VLFeat are kept in recorded.json.
import { photo, randomVectors } from "@vl/fixtures";

export const cases = {
  "128 columns": [randomVectors(1500, 128, 1), { k: 37, seed: 5 }],
  "13 columns": [randomVectors(900, 13, 2), { k: 70 }],
  "1 column": [randomVectors(300, 1, 3), { k: 4, seed: 4294967295 }],
  "cut short": [randomVectors(1000, 33, 4), { k: 9, maxIterations: 3 }],
  "a photo's colours": [
    { data: (await photo("chelsea.png")).data, rows: 451 * 300, cols: 3 },
    { k: 8, maxIterations: 30 },
  ],
};
