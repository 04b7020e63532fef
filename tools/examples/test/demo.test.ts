import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readPicture, scratchFolder } from "@vl/fixtures";
import { expect, test } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const DEMO = [path("../../../node_modules/tsx/dist/cli.mjs"), path("../src/demo/main.ts")];

test("the demo does the five jobs, and draws the README's pictures", async () => {
  const cwd = scratchFolder();
  const printed = execFileSync(process.execPath, DEMO, { cwd, encoding: "utf8" });
  expect(printed).toMatch(/\d{3} inliers .* RMS error of \d\.\d+ pixels/);
  expect(printed).toMatch(/finds box.png among 6/);
  expect(printed).toMatch(/Trained on 6 coins, it finds 18 others/);
  expect(printed).toMatch(/labels 9 of 9 other tiles correctly/);
  expect(printed).toMatch(/into 300 superpixels/);
  for (const job of ["align", "search", "detect", "classify", "segment"]) {
    const file = join("demo", `${job}.jpg`);
    expect(printed).toContain(file);
    const drawn = await readPicture(join(cwd, file));
    const shipped = await readPicture(path(`../../../docs/images/${job}.jpg`));
    // Loose enough for other matches to be drawn, and not for another picture.
    const difference = drawn.data.reduce((sum, value, at) => sum + Math.abs(value - shipped.data[at]), 0);
    expect(difference / drawn.data.length).toBeLessThan(12);
  }
});

test("the demo names a folder that it cannot make", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "taken"), "");
  const { status, stderr } = spawnSync(process.execPath, [...DEMO, "taken"], { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^demo: .*already exists.*taken'\n$/)]);
});
