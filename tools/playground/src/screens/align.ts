/// <reference types="vite/client" />
import { drawMatches, readImage } from "@vl/browser";
import type { Image } from "@vl/core";
import type { PlanarModel } from "@vl/geometry";
import type { Alignment } from "@vl/jobs";
import wallSide from "../../../../samples/wall-side.jpg";
import { menu } from "../controls";
import { button, counted, make, row } from "../dom";
import { pickerButton } from "../files";
import { type Still, shrunk } from "../photos";
import { align } from "../recipes/align";
import { secondView } from "../second-view";
import { duration, layerOf, say, showPair, showPicture, YELLOW } from "../stage";
import type { Page, Scene, Screen } from "./types";

interface Shown {
  first: Image;
  second: Image;
  found: { alignment: Alignment; aligned: OffscreenCanvas } | null;
}

const MODELS: Record<PlanarModel, string> = {
  homography: "Homography",
  affine: "Affine",
  similarity: "Similarity",
};

function showMatches({ first, second, found }: Shown): void {
  const { context, places } = showPair(first, second);
  if (found) drawMatches(context, found.alignment, { fixed: places[0], moving: places[1] });
}

function drawWipe(first: Image, aligned: OffscreenCanvas, share: number): void {
  const context = showPicture(first);
  const { width, height } = first;
  const seam = Math.round(share * width);
  context.clearRect(seam, 0, width, height);
  if (seam < width) context.drawImage(aligned, seam, 0, width - seam, height, seam, 0, width - seam, height);
  context.fillStyle = YELLOW;
  const thickness = Math.max(width, height) / 300;
  context.fillRect(seam - thickness / 2, 0, thickness, height);
}

export function alignScreen(page: Page): Screen {
  /** The user's second photo. It belongs to the first photo that `firstId` names. */
  let own: Still | undefined;
  let shown: Shown | undefined;
  let firstId: string | undefined;
  let isOverlaid = true;

  const matchesButton = button("Show the matches", () => draw(false));
  const overlayButton = button("Show the alignment", () => draw(true));
  const wipe = make("input", {
    id: "wipe",
    type: "range",
    ariaLabel: "Slide between the photos",
    oninput: () => draw(true),
  });
  const model = menu("model", MODELS, page.restart);
  const picker = pickerButton("Open the second photo…", false, (files) =>
    page.load(files, page.longest, ([photo]) => setSecond(photo)),
  );
  const forget = button("Remove the second photo", () => {
    setSecond(undefined);
    page.restart();
  });
  const settings = (): { model: PlanarModel } => ({ model: model.value as PlanarModel });

  function setSecond(photo: Still | undefined): void {
    own = photo;
    forget.hidden = !photo;
  }

  function draw(overlaid: boolean): void {
    isOverlaid = overlaid;
    matchesButton.ariaPressed = `${!overlaid}`;
    overlayButton.ariaPressed = `${overlaid}`;
    wipe.disabled = overlayButton.disabled = !shown?.found;
    if (shown?.found && overlaid) drawWipe(shown.first, shown.found.aligned, wipe.valueAsNumber / 100);
    else if (shown) showMatches(shown);
  }

  /** Nothing while the user has opened only one photo. */
  async function secondPicture({ photo, isLive, longest }: Scene): Promise<Image | undefined> {
    if (photo.id !== firstId) setSecond(undefined);
    firstId = photo.id;
    if (isLive && !own) setSecond({ ...photo, name: "an earlier frame of the camera" });
    forget.textContent = isLive ? "Retake the second photo" : "Remove the second photo";
    if (own) {
      say("note", `The second photo is ${own.name}. It is aligned on the right of the line.`);
      return (await shrunk(own, longest)).picture;
    }
    if (!photo.isSample) return undefined;
    if (photo.id === "Wall") {
      say(
        "note",
        "Right of the line is a second photo of the wall, taken from the side and aligned with the first.",
      );
      return readImage(wallSide, { maxSide: longest });
    }
    say(
      "note",
      "The second view is a warp of the first, in other light. Open a second photo for a real pair.",
    );
    return secondView(photo.picture);
  }

  setSecond(undefined);
  return {
    actions: [row(overlayButton, matchesButton, wipe), row(...picker, forget)],
    panel: [make("label", { className: "row" }, "Transform", model)],
    settings,
    takeFiles(files) {
      if (files.length < 2) return false;
      page.load(files.slice(0, 2), page.longest, ([first, second]) => {
        setSecond(second);
        firstId = first.id;
        page.show(first);
      });
      return true;
    },
    clear() {
      shown = undefined;
      draw(isOverlaid);
    },
    async run(scene) {
      const first = scene.photo.picture;
      const second = await secondPicture(scene);
      if (!second) return say("status", "Now open a second photo of the same thing.");
      const options = { ...settings(), thorough: !scene.isLive };
      const { result, milliseconds } = await page.runner.timed({ label: "Aligning" }, scene.signal, (work) =>
        align(second, first, options, work),
      );
      const { alignment, aligned } = result;
      shown = { first, second, found: alignment && aligned && { alignment, aligned: layerOf(aligned) } };
      draw(isOverlaid);
      const time = duration(milliseconds);
      say(
        "status",
        alignment
          ? `Aligned in ${time}: ${counted(alignment.matches.rows, "inlier")}, an RMS error of ${alignment.error.toFixed(2)} pixels, and ${Math.round(100 * alignment.agreement)} % of the overlap agrees`
          : `No alignment, after ${time}: the photos seem to show different things.`,
      );
    },
  };
}
