import { superpixelsAsync } from "@vl/quickshift";
import { photo } from "./photos";
import { type Finding, place } from "./sheet";

const EDGE_COLOUR = [255, 232, 140];

export async function segment(): Promise<Finding> {
  const image = await photo("coffee.png");

  const { labels, count, mean } = await superpixelsAsync(image, { kernelSize: 3, maxDistance: 20 });

  // The outlines on the left half, and the mean colours on the right.
  const { width } = image;
  const data = image.data.map((value, at) => {
    const pixel = Math.floor(at / 3);
    if (pixel % width >= width / 2) return 255 * mean.data[at];
    const isEdge =
      labels[pixel] !== labels[pixel + 1] || labels[pixel] !== (labels[pixel + width] ?? labels[pixel]);
    return isEdge ? EDGE_COLOUR[at % 3] : value;
  });
  const { mark } = await place({ ...image, data }, [10, 10, 700, 380]);
  return { summary: `coffee.png falls into ${count} superpixels.`, marks: [mark] };
}
