import { photo, photoPath } from "@vl/fixtures";
import { describeSegments, meanImage, segmentImage, slic } from "@vl/slic";
import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

const PATH = photoPath("chelsea.png");
const cat = await photo("chelsea.png");

test("vl segment writes the library's labels, their table, and an SVG that renders as their mean colours", async () => {
  const { vl, npy, bytes, text } = shell();
  const { stdout } = vl(
    "segment",
    PATH,
    ..."--count 90 -o a.npy --table a.csv --svg a.svg --draw a.png".split(" "),
  );
  const segments = segmentImage(cat, { count: 90 });
  expect(stdout).toContain("90 segments");
  expect(npy("a.npy").data.join()).toBe(segments.labels.join());
  const [heading, ...rows] = text("a.csv").trim().split("\n");
  expect(heading).toBe("label,area,x,y,left,top,width,height,red,green,blue,neighbours");
  const { area, neighbours } = describeSegments(cat, segments)[89];
  expect(rows[89]).toMatch(new RegExp(`^89,${area},.*,${neighbours.join(" ")}$`));
  const rendered = await sharp(bytes("a.svg")).removeAlpha().raw().toBuffer();
  expect(rendered.equals(meanImage(cat, segments).data)).toBe(true);
  expect(await sharp(bytes("a.png")).metadata()).toMatchObject({ width: 902, height: 300 });
});

test("with --max-side, the table is in the original's pixels", () => {
  const { vl, text } = shell();
  vl("segment", PATH, ..."--count 20 --max-side 150 --table a.json".split(" "));
  expect(JSON.parse(text("a.json")).reduce((sum, { area }) => sum + area, 0)).toBe(451 * 300);
  expect(vl("segment", PATH, "--table", "a.xlsx").stderr).toContain("must end in .csv or .json");
});

test("vl slic takes VLFeat's parameters", () => {
  const [{ labels }] = shell().json(
    "slic",
    PATH,
    ..."--region-size 30 --regularizer 2000 --min-region-size 9".split(" "),
  );
  expect(labels.join()).toBe(
    slic(cat, { regionSize: 30, regularizer: 2000, minRegionSize: 9 }).labels.join(),
  );
});
