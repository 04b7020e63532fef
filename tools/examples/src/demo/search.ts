import { hitOutline, photoCollectionAsync, searchPhotosAsync } from "@vl/jobs";
import { photo, sample } from "./photos";
import { arrow, caption, type Finding, outline, place, rectangle } from "./sheet";

const OTHERS = ["astronaut.png", "camera.png", "chelsea.png", "coffee.png", "retina.jpg"];

export async function search(): Promise<Finding> {
  const others = await Promise.all(OTHERS.map(async (id) => ({ id, image: await photo(id) })));
  const photos = others.toSpliced(2, 0, { id: "box.png", image: await sample("box.png") });
  const query = await sample("box-in-scene.png");

  const collection = await photoCollectionAsync(photos);
  const hit = (await searchPhotosAsync(collection, query)).find(({ verified }) => verified);
  if (!hit) throw new Error("The box was not found.");

  const shown = await place(query, { x: 10, y: 10, width: 426, height: 380 });
  const corners = hitOutline(collection, hit);
  const tiles = photos.map(async ({ id, image }, at) => {
    const tile = { x: 460 + 130 * (at % 2), y: 10 + 130 * (at >> 1), width: 120, height: 120 };
    const { mark } = await place(image, tile, id === hit.id ? 1 : 0.45);
    return id === hit.id ? mark + rectangle(tile) : mark;
  });
  return {
    summary: `A snapshot of several boxes finds ${hit.id} among ${photos.length} photos, with ${hit.inliers} inliers.`,
    marks: [
      shown.mark,
      corners ? outline(corners, shown) : "",
      caption("query", 10, 10),
      arrow(448, 200),
      ...(await Promise.all(tiles)),
    ],
  };
}
