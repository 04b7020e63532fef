import { classifyImageAsync, trainClassifierAsync } from "@vl/jobs";
import { labelledFiles } from "@vl/node";
import { picture, samplePath } from "./photos";
import { arrow, BLUE, caption, type Finding, type Pixels, place, YELLOW } from "./sheet";

const ROW_HEIGHT = 130;

async function tilesIn(folder: string): Promise<{ label: string; image: Pixels }[]> {
  const files = await labelledFiles(samplePath(folder));
  return Promise.all(files.map(async ({ path, label }) => ({ label, image: await picture(path) })));
}

export async function classify(): Promise<Finding> {
  const training = await tilesIn("textures/train");
  const unseen = await tilesIn("textures/test");

  const { classifier } = await trainClassifierAsync(training);

  const marks = [arrow(306, 200)];
  // Each label has a row, with its six tiles in two lines.
  for (const [at, { label, image }] of training.entries()) {
    const top = 10 + ROW_HEIGHT * Math.floor(at / 6);
    const area = { x: 10 + 94 * (at % 3), y: top + 61 * (Math.floor(at / 3) % 2), width: 92, height: 59 };
    marks.push((await place(image, area)).mark, at % 6 === 0 ? caption(label, 10, top, BLUE) : "");
  }
  let correct = 0;
  for (const [at, { label, image }] of unseen.entries()) {
    const [best] = await classifyImageAsync(classifier, image);
    if (best.label === label) correct++;
    // Each line of the sheet gets one tile of each label.
    const column = (at + Math.floor(at / 3)) % 3;
    const area = { x: 322 + 132 * column, y: 10 + ROW_HEIGHT * (at % 3), width: 124, height: 120 };
    marks.push((await place(image, area)).mark, caption(best.label, area.x, area.y, YELLOW));
  }
  return {
    summary: `Trained on ${training.length} tiles of three textures, it labels ${correct} of ${unseen.length} other tiles correctly.`,
    marks,
  };
}
