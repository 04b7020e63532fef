import { type Box, hogDetectAsync, trainDetectorAsync } from "@vl/jobs";
import { photo } from "./photos";
import { arrow, BLUE, type Finding, type Placed, place, rectangle } from "./sheet";
import { emptyScene, layOn } from "./views";

// Model-labelled.
const EYES: Box[] = [
  { x: 124, y: 74, width: 92, height: 84 },
  { x: 280, y: 99, width: 77, height: 70 },
];
const WITHOUT_EYES = ["retina.jpg", "camera.png"];

// Each photo of the collage, and where its corners go.
const COLLAGE: [string, number[]][] = [
  ["coffee.png", [15, 40, 345, 15, 362, 235, 32, 260]],
  ["astronaut.png", [470, 330, 760, 350, 742, 615, 452, 598]],
  ["chelsea.png", [385, 15, 765, 45, 745, 300, 365, 268]],
  ["chelsea.png", [410, 290, 15, 325, 40, 600, 435, 565]],
];

function boxOn(shown: Placed, { x, y, width, height }: Box, colour?: string): string {
  const [[left, top], [right, bottom]] = [shown.at(x, y), shown.at(x + width, y + height)];
  return rectangle([left, top, right - left, bottom - top], colour);
}

export async function detect(): Promise<Finding> {
  const cat = await photo("chelsea.png");
  const others = await Promise.all(WITHOUT_EYES.map(photo));
  const collage = emptyScene(780, 630);
  for (const [name, corners] of COLLAGE) layOn(collage, await photo(name), corners);

  const { detector } = await trainDetectorAsync([
    { image: cat, boxes: EYES },
    ...others.map((image) => ({ image, boxes: [] })),
  ]);
  const detections = await hogDetectAsync(collage, detector);

  const [example, shown] = [await place(cat, [10, 10, 206, 136]), await place(collage, [240, 10, 470, 380])];
  const backgrounds = await Promise.all(
    others.map((image, at) => place(image, [10, 156 + 122 * at, 206, 112])),
  );
  return {
    summary: `Trained on the 2 eyes of chelsea.png, it finds ${detections.length} in a collage with two warps of that cat.`,
    marks: [
      ...[example, shown, ...backgrounds].map(({ mark }) => mark),
      ...EYES.map((box) => boxOn(example, box, BLUE)),
      arrow(228, 200),
      ...detections.map((box) => boxOn(shown, box)),
    ],
  };
}
