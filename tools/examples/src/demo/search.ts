import { PHOTO_NAMES } from "@vl/fixtures";
import { hitOutline, photoCollectionAsync, searchPhotosAsync } from "@vl/jobs";
import { photo } from "./photos";
import { arrow, type Finding, outline, place, rectangle } from "./sheet";
import { emptyScene, layOn } from "./views";

export async function search(): Promise<Finding> {
  const photos = await Promise.all(PHOTO_NAMES.map(async (id) => ({ id, image: await photo(id) })));
  const query = emptyScene(640, 570);
  layOn(query, await photo("coffee.png"), [30, 190, 500, 30, 615, 370, 140, 545], 0.85);

  const collection = await photoCollectionAsync(photos);
  const hit = (await searchPhotosAsync(collection, query)).find(({ verified }) => verified);
  if (!hit) throw new Error("The warp of the coffee was not found.");

  const shown = await place(query, [10, 10, 426, 380]);
  const corners = hitOutline(collection, hit);
  const tiles = photos.map(async ({ id, image }, at) => {
    const tile = [460 + 130 * (at % 2), 10 + 130 * (at >> 1), 120, 120];
    const { mark } = await place(image, tile, id === hit.id ? 1 : 0.45);
    return id === hit.id ? mark + rectangle(tile) : mark;
  });
  return {
    summary: `A warp of coffee.png finds ${hit.id} among ${photos.length} photos, by ${hit.inliers} points.`,
    marks: [
      shown.mark,
      corners ? outline(corners, shown) : "",
      arrow(448, 200),
      ...(await Promise.all(tiles)),
    ],
  };
}
