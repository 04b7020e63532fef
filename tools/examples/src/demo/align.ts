import { alignedImage, alignImagesAsync } from "@vl/jobs";
import { sample } from "./photos";
import { arrow, caption, type Finding, type Pixels, place, YELLOW } from "./sheet";

export async function align(): Promise<Finding> {
  const fixed = await sample("wall-front.jpg");
  const moving = await sample("wall-side.jpg");

  const alignment = await alignImagesAsync(moving, fixed);
  if (!alignment) throw new Error("The two photos of the wall were not aligned.");
  const aligned = alignedImage(moving, alignment.matrix, fixed) as Pixels;

  const shown = [
    await place(fixed, { x: 10, y: 10, width: 226, height: 185 }),
    await place(moving, { x: 10, y: 205, width: 226, height: 185 }),
    await place(aligned, { x: 260, y: 10, width: 450, height: 380 }),
  ];
  return {
    summary: `${alignment.matches.rows} inliers align two photos of a wall, with an RMS error of ${alignment.error.toFixed(2)} pixels.`,
    marks: [
      ...shown.map(({ mark }) => mark),
      arrow(248, 297),
      caption("fixed", 10, 10),
      caption("moving", 10, 205),
      caption("moving, aligned", 260, 10, YELLOW),
    ],
  };
}
