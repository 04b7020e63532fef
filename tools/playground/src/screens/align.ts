import type { Matrix } from "@vl/core";
import type { PlanarModel } from "@vl/geometry";
import { button, counted, make, row } from "../dom";
import { pickerButton } from "../files";
import { LARGEST_SIDE, type Still, shrunk } from "../photos";
import { duration, say, showPair, showPicture, YELLOW } from "../stage";
import type { Page, Scene, Screen } from "./types";

interface Shown {
  first: ImageBitmap;
  second: ImageBitmap;
  found: { matches: Matrix<Float64Array>; aligned: ImageBitmap } | null;
}

const MOST_LINES = 40;
const MODELS: Record<PlanarModel, string> = {
  homography: "Perspective",
  affine: "Turn, scale and skew",
  similarity: "Turn and scale",
};

function drawMatches({ first, second, found }: Shown): void {
  const { context, places } = showPair(first, second);
  if (!found) return;
  const { data, rows } = found.matches;
  const radius = 1.5 * context.lineWidth;
  context.lineWidth /= 2;
  context.strokeStyle = context.fillStyle = YELLOW;
  for (let match = 0; match < rows; match += Math.ceil(rows / MOST_LINES)) {
    const [secondX, secondY, firstX, firstY] = data.subarray(4 * match);
    const ends = [
      places[0].transformPoint({ x: firstX + 0.5, y: firstY + 0.5 }),
      places[1].transformPoint({ x: secondX + 0.5, y: secondY + 0.5 }),
    ];
    const [line, dots] = [new Path2D(), new Path2D()];
    for (const { x, y } of ends) {
      line.lineTo(x, y);
      dots.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius);
    }
    context.stroke(line);
    context.fill(dots);
  }
}

function drawWipe(first: ImageBitmap, aligned: ImageBitmap, share: number): void {
  const context = showPicture(first);
  const { width, height } = first;
  const seam = Math.round(share * width);
  context.clearRect(seam, 0, width, height);
  if (seam < width) context.drawImage(aligned, seam, 0, width - seam, height, seam, 0, width - seam, height);
  context.fillStyle = YELLOW;
  context.fillRect(seam - context.lineWidth / 2, 0, context.lineWidth, height);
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
    page.load(files, LARGEST_SIDE, ([photo]) => setSecond(photo)),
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
    else if (shown) drawMatches(shown);
  }

  async function secondPicture({ photo, isLive, longest, signal }: Scene): Promise<ImageBitmap> {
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
    return (await page.runner.call("secondView", photo.picture, { label: "Warping" }, signal)).result;
  }

  setSecond(undefined);
  return {
    actions: [row(matchesButton, overlayButton, wipe), row(...picker, forget)],
    panel: [make("label", { className: "row" }, "Allow", model)],
    settings,
    takeFiles(files) {
      if (files.length < 2) return false;
      page.load(files.slice(0, 2), LARGEST_SIDE, ([first, second]) => {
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
      const input = { moving: second, fixed: first, options: settings() };
      if (!shown && !scene.signal.aborted) showPair(first, second);
      const { result, milliseconds } = await page.runner.call(
        "align",
        input,
        { label: "Aligning" },
        scene.signal,
      );
      shown?.found?.aligned.close();
      shown = { first, second, found: result };
      draw(isOverlaid);
      const time = duration(milliseconds);
      say(
        "status",
        result
          ? `${counted(result.matches.rows, "match", "matches")} agree to ${result.error.toFixed(2)} pixels, in ${time}`
          : `No alignment, after ${time}: the photos seem to show different things.`,
      );
    },
  };
}
