import assert from "node:assert/strict";
import { join } from "node:path";
import { openCvDataPath, type Picture, photo, readPicture } from "@vl/fixtures";
import { alignImages } from "@vl/jobs";
import { filesIn } from "../data";
import { pythonPeer } from "../python";
import type { Report } from "../report";

interface Case {
  work: string;
  moving: Picture;
  fixed: Picture;
  areRelated: boolean;
  thorough?: boolean;
  floor: number;
}

async function race(
  report: Report,
  { work, moving, fixed, areRelated, thorough, floor }: Case,
): Promise<void> {
  await report.race({
    work,
    peer: "OpenCV",
    floor,
    ours: () => alignImages(moving, fixed, { thorough }),
    theirs: await pythonPeer<number>("align", moving, fixed),
    async check(alignment, inliers) {
      assert.equal(alignment !== null, areRelated);
      if (areRelated) assert.ok((await inliers()) > 30);
    },
  });
}

export async function run(report: Report, data: string): Promise<void> {
  const [castle, nextView] = await Promise.all(
    filesIn(join(data, "sceaux"), ".jpg").slice(0, 2).map(readPicture),
  );
  const [box, scene, graffiti] = await Promise.all(
    ["box.png", "box_in_scene.png", "graf1.png"].map((name) => readPicture(openCvDataPath(name))),
  );
  await race(report, {
    work: "Two photos of sceaux",
    moving: castle,
    fixed: nextView,
    areRelated: true,
    floor: 2,
  });
  await race(report, {
    work: "box.png in box_in_scene.png",
    moving: box,
    fixed: scene,
    areRelated: true,
    floor: 0.5,
  });
  const unrelated = {
    "sceaux and graf1": { moving: castle, fixed: graffiti, areRelated: false },
    "coffee and astronaut": {
      moving: await photo("coffee.png"),
      fixed: await photo("astronaut.png"),
      areRelated: false,
    },
  };
  for (const [names, pair] of Object.entries(unrelated)) {
    await race(report, { ...pair, work: `Refusing ${names}`, floor: 0.33 });
    await race(report, { ...pair, work: "The same with `thorough: false`", thorough: false, floor: 1 });
  }
}
