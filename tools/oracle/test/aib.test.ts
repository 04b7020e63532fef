import { aib } from "@vl/aib";
import { maxDifference } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases, untiedTable } from "../../../packages/aib/test/oracle-cases";
import { nativeAib } from "../src";
import { expectRecording, mapValues } from "./record";

test("the recording is what VLFeat gives", () =>
  expectRecording(
    "aib",
    mapValues(cases, (table) => {
      const { parents, costs } = nativeAib(table);
      return { parents, costs: costs.map((cost) => Number(Math.abs(cost).toFixed(11))) };
    }),
  ));

test("tables without ties give the same tree and costs", () => {
  const property = fc.property(
    fc.integer({ min: 2, max: 250 }),
    fc.integer({ min: 2, max: 40 }),
    fc.nat(),
    fc.constantFrom(1, 3),
    (...shape) => {
      const [ours, theirs] = [aib(untiedTable(...shape)), nativeAib(untiedTable(...shape))];
      expect(ours.parents).toEqual(theirs.parents);
      expect(maxDifference(ours.costs, theirs.costs)).toBeLessThan(1e-9);
    },
  );
  fc.assert(property);
});
