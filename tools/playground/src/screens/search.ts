import { drawOutline } from "@vl/browser";
import type { Image } from "@vl/core";
import type { View } from "../catalogue";
import { removable, thumbnail } from "../controls";
import { button, counted, make, row } from "../dom";
import { download, pickerButton } from "../files";
import type { Still } from "../photos";
import { type Collected, collect, type Found, query } from "../recipes/search";
import { secondView } from "../second-view";
import { duration, say, showPair, showPicture } from "../stage";
import type { Page, Screen } from "./types";

const MOST_PHOTOS = 300;
const KEPT_SIDE = 800;

/** The query, with the place of the photo that was found in it, beside that photo. */
function drawHit(picture: Image, photo: Image, { outline }: Found): void {
  const { context, places } = showPair(picture, photo);
  const { x, y, scale } = places[0];
  context.setTransform(scale, 0, 0, scale, x, y);
  context.rect(0, 0, picture.width, picture.height);
  context.clip();
  drawOutline(context, outline);
}

/** Names are the ids in a saved collection, so two files of one name get a number each. */
function withDistinctIds(photos: Still[]): Map<string, Still> {
  const byId = new Map<string, Still>();
  for (const photo of photos) {
    let id = photo.name;
    for (let copy = 2; byId.has(id); copy++) id = `${photo.name} (${copy})`;
    byId.set(id, photo);
  }
  return byId;
}

export function searchScreen(page: Page, view: View): Screen {
  const samples = Object.values(page.samples).filter(({ id }) => id !== view.sample);
  let own: Still[] = [];
  let photos = new Map<string, Still>();
  let isSampleShown = false;
  let built: Collected | undefined;

  const heading = make("h2", {});
  const members = make("div", { id: "collection", className: "thumbnails" });
  const hitList = make("div", { id: "hits", className: "thumbnails" });
  const save = button("Download the collection", () => built && download("collection.vlm", built.file));
  const empty = button("Remove all photos", () => replace([]));

  function setPhotos(chosen: Still[]): void {
    own = chosen;
    photos = withDistinctIds(own.length > 0 ? own : samples);
    built = undefined;
    save.disabled = true;
    empty.hidden = own.length === 0;
    heading.textContent = `The collection: ${counted(photos.size, own.length > 0 ? "photo" : "sample")}`;
    members.replaceChildren(
      ...[...photos.values()].map((photo) => {
        const shown = thumbnail(photo, () => page.show(photo));
        return photo.isSample
          ? shown
          : removable(shown, () => replace(own.filter((other) => other !== photo)));
      }),
    );
  }

  function replace(chosen: Still[]): void {
    setPhotos(chosen);
    page.restart();
  }

  function add(files: File[]): void {
    if (own.length + files.length > MOST_PHOTOS)
      say("problem", `This page holds up to ${MOST_PHOTOS} photos. The command “vl search” takes more.`);
    else
      page.load(files, KEPT_SIDE, (loaded) => {
        setPhotos([...own, ...loaded]);
        // A sample has nothing to find among the user's photos.
        if (isSampleShown) page.show(loaded[0]);
      });
  }

  function showHits(picture: Image, hits: Found[]): void {
    const choices = hits.map((hit) => {
      const photo = photos.get(hit.id) as Still;
      const choose = (): void => drawHit(picture, photo.picture, hit);
      return { choose, shown: thumbnail(photo, choose, `${hit.inliers} inliers`) };
    });
    hitList.replaceChildren(...(choices.length > 1 ? choices.map(({ shown }) => shown) : []));
    if (choices.length > 0) choices[0].choose();
    else showPicture(picture);
  }

  setPhotos([]);
  return {
    actions: [row(...pickerButton("Add photos to the collection…", true, add), empty), hitList],
    panel: [heading, members, save],
    takeFiles(files, wereDropped) {
      if (wereDropped || files.length > 1) add(files);
      return wereDropped || files.length > 1;
    },
    settings: () => ({ thorough: true }),
    clear: () => hitList.replaceChildren(),
    async run({ photo, isLive, signal }) {
      const { runner } = page;
      let { picture } = photo;
      isSampleShown = photo.isSample === true;
      if (!built) {
        const input = [...photos].map(([id, member]) => ({ id, image: member.picture }));
        const step = { label: `Indexing ${counted(photos.size, "photo")}`, isLasting: true };
        built = (await runner.timed(step, signal, (work) => collect(input, work))).result;
        save.disabled = false;
      }
      // Finding the very pixels that were indexed would show nothing.
      if ([...photos.values()].some(({ id }) => id === photo.id)) {
        picture = secondView(picture);
        say(
          "note",
          "The query is a warp of a photo in the collection, in other light. Open a photo for a real one.",
        );
      }
      const { collection } = built;
      const { result: hits, milliseconds } = await runner.timed({ label: "Searching" }, signal, (work) =>
        query(collection, picture, { thorough: !isLive }, work),
      );
      showHits(picture, hits);
      const among = `among ${counted(photos.size, "photo")}, in ${duration(milliseconds)}`;
      say(
        "status",
        hits.length > 0
          ? `Found ${hits[0].id} with ${hits[0].inliers} inliers, ${among}`
          : `No match ${among}`,
      );
    },
  };
}
