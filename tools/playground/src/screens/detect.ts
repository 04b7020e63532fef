/// <reference types="vite/client" />
import { drawBoxes } from "@vl/browser";
import type { Box, Detection } from "@vl/jobs";
import coinBoxes from "../../../../samples/coins.csv?raw";
import coinRow from "../../../../samples/coins-train.png";
import { removable, thumbnail } from "../controls";
import { button, counted, make, row } from "../dom";
import { download } from "../files";
import type { Still } from "../photos";
import { detect, type Trained, train } from "../recipes/detect";
import { loadSample } from "../samples";
import { BLUE, say, sayFound, showPicture } from "../stage";
import { allowDrawing, holds, inPixels, onBoxes } from "./boxes";
import type { Page, Screen } from "./types";

interface Example {
  photo: Still;
  boxes: Box[];
}

async function sampleExamples(): Promise<Example[]> {
  const photo = await loadSample("Six coins", coinRow);
  const { picture } = photo;
  const boxOf = (line: string): Box => {
    const [, x, y, width, height] = line.split(",").map(Number);
    return {
      x: x / picture.width,
      y: y / picture.height,
      width: width / picture.width,
      height: height / picture.height,
    };
  };
  return [{ photo, boxes: coinBoxes.trim().split("\n").slice(1).map(boxOf) }];
}

function showBoxes(picture: Still["picture"], drawn: Box[], detections: Detection[]): void {
  const context = showPicture(picture);
  drawBoxes(context, detections);
  drawBoxes(
    context,
    drawn.map((box) => inPixels(box, picture)),
    { color: BLUE },
  );
}

export function detectScreen(page: Page): Screen {
  let samples: Example[] = [];
  /** The samples stand in until the user has an example. */
  let own: Example[] = [];
  let trained: Trained | undefined;
  let wantsTraining = true;
  let shown: { photo: Still; isLive: boolean; detections: Detection[] } | undefined;

  const heading = make("h2", {});
  const list = make("div", { id: "examples", className: "thumbnails" });
  const drawing = button("Draw boxes", () => {
    drawing.ariaPressed = `${drawing.ariaPressed !== "true"}`;
    draw();
  });
  const trainButton = button(
    "Train",
    () => {
      wantsTraining = true;
      page.restart();
    },
    "main",
  );
  const save = button("Download the model", () => trained && download("detector.vlm", trained.file));
  const addEmpty = button("Add this photo as background", () => setBoxes([]));

  const examples = (): Example[] => (own.length > 0 ? own : samples);
  const boxesIn = (among: Example[]): Box[] =>
    among.find(({ photo }) => photo.id === shown?.photo.id)?.boxes ?? [];
  const boxCount = (): number => examples().flatMap(({ boxes }) => boxes).length;

  function draw(dragged?: Box): void {
    const canDraw = shown !== undefined && !shown.isLive;
    drawing.disabled = !canDraw;
    addEmpty.disabled = !canDraw || own.some(({ photo }) => photo.id === shown?.photo.id);
    allowDrawing(canDraw && drawing.ariaPressed === "true");
    save.disabled = !trained;
    trainButton.disabled = boxCount() === 0;
    if (shown) showBoxes(shown.photo.picture, boxesIn(examples()).concat(dragged ?? []), shown.detections);
  }

  function listExamples(): void {
    heading.textContent = own.length > 0 ? "Your examples" : "Example: six coins";
    list.replaceChildren(
      ...examples().map((example) => {
        const { photo, boxes } = example;
        const made = thumbnail(photo, () => page.show(photo), counted(boxes.length, "box", "boxes"));
        return own.length > 0
          ? removable(made, () => setExamples(own.filter((other) => other !== example)))
          : made;
      }),
    );
  }

  function setExamples(chosen: Example[]): void {
    // The samples' detector is of no use to someone who has begun their own.
    if (own.length === 0 || chosen.length === 0) trained = undefined;
    own = chosen;
    wantsTraining = own.length === 0;
    listExamples();
    page.restart();
  }

  function setBoxes(boxes: Box[]): void {
    if (!shown) return;
    const { photo } = shown;
    setExamples([...own.filter((other) => other.photo.id !== photo.id), { photo, boxes }]);
  }

  onBoxes({
    dragged: draw,
    drawn: (box) => setBoxes([...boxesIn(own), box]),
    tapped(x, y) {
      const boxes = boxesIn(own);
      const tapped = boxes.findLast((box) => holds(box, x, y));
      if (tapped) setBoxes(boxes.filter((box) => box !== tapped));
    },
  });
  drawing.ariaPressed = "true";
  listExamples();

  return {
    actions: [row(drawing, trainButton, save)],
    panel: [heading, list, addEmpty],
    clear() {
      shown = undefined;
      draw();
    },
    async run({ photo, isLive, options, signal }) {
      const { picture } = photo;
      if (!shown) {
        shown = { photo, isLive, detections: [] };
        draw();
      }
      const hint = isLive
        ? "Freeze the frame to draw on it."
        : "Drag to draw a box, and tap one to remove it.";
      say("note", `${hint} Examples are blue, and detections yellow.`);
      if (samples.length === 0) {
        samples = await sampleExamples();
        listExamples();
      }
      // The coins' detector has nothing to say about the user's own photos.
      if (own.length === 0 && !photo.isSample) {
        shown = { photo, isLive, detections: [] };
        draw();
        trainButton.disabled = save.disabled = true;
        const first = isLive ? "Freeze the frame, then drag" : "Drag";
        return say("status", `${first} a box around each of your objects, and press Train.`);
      }
      if (wantsTraining) {
        const input = examples().map(({ photo: { picture }, boxes }) => ({
          image: picture,
          boxes: boxes.map((box) => inPixels(box, picture)),
        }));
        // Training that was stopped or failed waits for the button, unless it is the samples'.
        wantsTraining = own.length === 0;
        const step = { label: "Training", isLasting: true };
        trained = (await page.runner.timed(step, signal, (work) => train(input, work))).result;
        wantsTraining = false;
      }
      let detections: Detection[] = [];
      if (trained) {
        const step = { label: "Detecting", pixels: picture.width * picture.height };
        const { detector } = trained;
        const found = await page.runner.timed(step, signal, (work) =>
          detect(detector, picture, options, work),
        );
        detections = found.result;
        sayFound(counted(detections.length, "detection"), found.milliseconds, picture);
      } else say("status", `${counted(boxCount(), "box", "boxes")} so far. Draw the rest, then press Train.`);
      shown = { photo, isLive, detections };
      draw();
    },
  };
}
