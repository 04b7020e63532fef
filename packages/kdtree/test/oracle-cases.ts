// The search whose results from native VLFeat are kept in recorded.json.
import { randomVectors } from "@vl/fixtures";

export const points = randomVectors(4000, 24, 1);
export const queries = {
  ...randomVectors(400, 24, 1),
  data: randomVectors(4400, 24, 1).data.subarray(4000 * 24),
};
export const BUDGET = 100;
