import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readPicture } from "@vl/fixtures";
import { readImage } from "@vl/node";
import { segmentImage } from "@vl/slic";
import { pythonPeer } from "../python";
import type { Report } from "../report";
import { boundaryRecall, type LabelImage, undersegmentationError } from "../segment-scores";

interface Score {
  count: number;
  recall: number;
  error: number;
}

const REGION_SIZE = 13;

async function readRegions(path: string): Promise<LabelImage> {
  const { data, width, height, channels } = await readImage(path);
  return { labels: data.filter((_, at) => at % channels === 0), width, height };
}

/** Against the person with whom the labels agree least. */
function scoreOf(labels: ArrayLike<number>, people: LabelImage[]): Score {
  const segments = { ...people[0], labels };
  return {
    count: new Set(Array.from(labels)).size,
    recall: Math.min(...people.map((person) => boundaryRecall(segments, person))),
    error: Math.max(...people.map((person) => undersegmentationError(segments, person))),
  };
}

function summaryOf(scores: Score[]): string {
  const mean = (field: keyof Score): number =>
    scores.reduce((sum, score) => sum + score[field], 0) / scores.length;
  return `${mean("count").toFixed(0)} segments, boundary recall ${mean("recall").toFixed(3)}, undersegmentation error ${mean("error").toFixed(3)}`;
}

export async function run(report: Report, data: string): Promise<void> {
  const folder = join(data, "segments");
  const files = readdirSync(folder);
  const ours: Score[] = [];
  const theirs: Score[] = [];
  for (const name of files.filter((file) => file.endsWith(".jpg"))) {
    const photo = await readPicture(join(folder, name));
    const regionFiles = files.filter((file) => file.startsWith(name.replace(".jpg", "-")));
    const people = await Promise.all(regionFiles.map((file) => readRegions(join(folder, file))));
    const runPeer = await pythonPeer<number[]>("segments.slic", photo, REGION_SIZE);
    const fetchLabels = await runPeer();
    const peerScore = scoreOf(await fetchLabels(), people);
    theirs.push(peerScore);
    ours.push(scoreOf(segmentImage(photo, { count: peerScore.count }).labels, people));
  }
  report.figure("OpenCV's SLIC", summaryOf(theirs));
  report.figure("`segmentImage`", summaryOf(ours));
}
