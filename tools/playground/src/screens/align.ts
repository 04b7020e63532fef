import { drawMatches } from "@vl/browser";
import type { Image } from "@vl/core";
import type { PlanarModel } from "@vl/geometry";
import type { Alignment } from "@vl/jobs";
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
  homography: "Perspective",
  affine: "Turn, scale and skew",
  similarity: "Turn and scale",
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
  /** A photo of the user's, without which the second view is a warp of the first. */
  let own: Still | undefined;
  let shown: Shown | undefined;
  let firstId: string | undefined;
  let isOverlaid = false;

  const matchesButton = button("Matches", () => draw(false));
  const overlayButton = button("Overlay", () => draw(true));
  const wipe = make("input", {
    id: "wipe",
    type: "range",
    ariaLabel: "Slide between the photos",
    oninput: () => draw(true),
  });
  const model = make(
    "select",
    { onchange: page.restart },
    ...Object.entries(MODELS).map(([value, label]) => make("option", { value }, label)),
  );
  const picker = pickerButton("Open the second photo…", false, (files) =>
    page.load(files, page.longest, ([photo]) => setSecond(photo)),
  );
  const forget = button("Forget it", () => {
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

  async function secondPicture({ photo, isLive, longest }: Scene): Promise<Image> {
    // A newly chosen sample has nothing to do with the user's photo.
    if (photo.isSample && photo.id !== firstId) setSecond(undefined);
    firstId = photo.id;
    if (isLive && !own) setSecond({ ...photo, name: "an earlier frame of the camera" });
    forget.textContent = isLive ? "Retake it" : "Forget it";
    say(
      "note",
      own
        ? `The second photo is ${own.name}.`
        : "The second view is a warp of the first, in other light. Open a second photo for a real pair.",
    );
    if (own) return (await shrunk(own, longest)).picture;
    return secondView(photo.picture);
  }

  setSecond(undefined);
  return {
    actions: [row(matchesButton, overlayButton, wipe), row(...picker, forget)],
    panel: [make("label", { className: "row" }, "Allow", model)],
    settings,
    takeFiles(files) {
      if (files.length < 2) return false;
      page.load(files.slice(0, 2), page.longest, ([first, second]) => {
        if (second) setSecond(second);
        page.show(first);
      });
      return true;
    },
    clear() {
      shown = undefined;
      draw(isOverlaid);
    },
    async run(scene) {
      const [first, second] = [scene.photo.picture, await secondPicture(scene)];
      const options = { ...settings(), thorough: !scene.isLive };
      if (!shown && !scene.signal.aborted) showPair(first, second);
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
          ? `${counted(alignment.matches.rows, "match", "matches")} agree to ${alignment.error.toFixed(2)} pixels, and so does ${Math.round(100 * alignment.agreement)} % of the overlap, in ${time}`
          : `No alignment, after ${time}: the photos seem to show different things.`,
      );
    },
  };
}
