import { meanImage, segmentImageAsync } from "@vl/jobs";
import { photo } from "./photos";
import { type Finding, place } from "./sheet";

const EDGE_COLOUR = [255, 232, 140];

export async function segment(): Promise<Finding> {
  const image = await photo("coffee.png");

  const segmentation = await segmentImageAsync(image, { count: 300, compactness: 30 });
  const mean = meanImage(image, segmentation);

  // The outlines on the left half, and the mean colours on the right.
  const { labels, count } = segmentation;
  const { width } = image;
  const data = image.data.map((value, at) => {
    const pixel = Math.floor(at / 3);
    if (pixel % width >= width / 2) return mean.data[at];
    const isEdge =
      labels[pixel] !== labels[pixel + 1] || labels[pixel] !== (labels[pixel + width] ?? labels[pixel]);
    return isEdge ? EDGE_COLOUR[at % 3] : value;
  });
  const { mark } = await place({ ...image, data }, { x: 10, y: 10, width: 700, height: 380 });
  return { summary: `coffee.png is divided into ${count} superpixels.`, marks: [mark] };
}
