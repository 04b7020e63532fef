import { expect, test } from "vitest";
import { cases, ourFingerprint } from "./oracle-cases";
import recorded from "./recorded.json";

test.each(Object.keys(cases))("%s gives VLFeat's regions and counts", (name) => {
  const [volume, options] = cases[name];
  for (const polarity of ["dark", "bright"]) {
    expect(ourFingerprint(volume, { ...options, polarity })).toEqual(recorded[name][polarity]);
  }
});
