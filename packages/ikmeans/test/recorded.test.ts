import { digest } from "@vl/fixtures";
import { ikmeans, ikmeansAssign, ikmeansAsync } from "@vl/ikmeans";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

test.each(Object.entries(cases))(
  "%s gives VLFeat's bytes by every method and thread count",
  async (name, [data, options]) => {
    const result = ikmeans(data, options);
    expect({ centers: digest(result.model.centers.data), assignments: digest(result.assignments) }).toEqual(
      recorded[name],
    );
    expect(digest(ikmeansAssign(result.model, data))).toBe(recorded[name].assignments);
    for (const [method, threads] of [
      ["lloyd", 3],
      ["elkan", 1],
      ["auto", 2],
    ]) {
      expect(ikmeans(data, { ...options, method })).toEqual(result);
      expect(await ikmeansAsync(data, { ...options, method, threads })).toEqual(result);
    }
  },
);
