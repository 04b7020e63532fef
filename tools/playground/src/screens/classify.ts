/// <reference types="vite/client" />
import type { LabelledImage, Prediction } from "@vl/jobs";
import { button, counted, make, row } from "../dom";
import { download } from "../files";
import type { Still } from "../photos";
import { classify, type Trained, train } from "../recipes/classify";
import { loadSample } from "../samples";
import { duration, say, showPicture } from "../stage";
import { labelList } from "./labels";
import type { Page, Scene, Screen } from "./types";

const TEXTURES: Record<string, string> = import.meta.glob("../../../../samples/textures/train/*/*.jpg", {
  import: "default",
  eager: true,
});
const LEAST_EXAMPLES = 2;

function sampleExamples(): Promise<LabelledImage[]> {
  const loading = Object.entries(TEXTURES).map(async ([path, url]) => ({
    label: path.split("/").at(-2) as string,
    image: (await loadSample(path, url)).picture,
  }));
  return Promise.all(loading);
}

function areEnough(examples: LabelledImage[]): boolean {
  const counts = new Map<string, number>();
  for (const { label } of examples) counts.set(label, (counts.get(label) ?? 0) + 1);
  return counts.size >= 2 && Math.min(...counts.values()) >= LEAST_EXAMPLES;
}

function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

function barOf({ label, probability }: Prediction): HTMLElement {
  return make(
    "label",
    { className: "bar" },
    make("span", {}, label),
    make("progress", { value: probability }),
    percent(probability),
  );
}

export function classifyScreen(page: Page): Screen {
  let shown: Still | undefined;
  let ofSamples: Trained | undefined;
  let own: Trained | undefined;
  /** The classifier whose result is on the screen. */
  let active: Trained | undefined;
  let wantsTraining = false;

  const bars = make("div", { id: "predictions" });
  const trainButton = button(
    "Train",
    () => {
      wantsTraining = true;
      page.restart();
    },
    "main",
  );
  const save = button("Download the model", () => active && download("classifier.vlm", active.file));
  const labels = labelList(
    page,
    () => shown,
    () => {
      own = undefined;
      trainButton.disabled = !areEnough(labels.examples());
      page.refresh();
    },
  );

  async function trainOn(examples: LabelledImage[], signal: AbortSignal): Promise<Trained> {
    const step = { label: "Training", isLasting: true };
    return (await page.runner.timed(step, signal, (work) => train(examples, work))).result;
  }

  /** The textures' classifier has nothing to say about the user's own photos. */
  async function classifierFor({ photo, signal }: Scene): Promise<Trained | undefined> {
    const examples = labels.examples();
    if (wantsTraining) {
      wantsTraining = false;
      own = await trainOn(examples, signal);
    }
    if (examples.length > 0 || !photo.isSample) return own;
    ofSamples ??= await trainOn(await sampleExamples(), signal);
    return ofSamples;
  }

  function sayWhatIsNext(): void {
    const examples = labels.examples();
    const next = areEnough(examples)
      ? "Add more, or press Train."
      : `Give two or more labels at least ${LEAST_EXAMPLES} each, then press Train.`;
    say("status", `${counted(examples.length, "example")} so far. ${next}`);
    say("note", "About ten varied examples for each label work well.");
  }

  trainButton.disabled = save.disabled = true;
  return {
    actions: [bars, row(trainButton, save)],
    panel: labels.panel,
    clear: () => bars.replaceChildren(),
    async run(scene) {
      shown = scene.photo;
      const { picture } = shown;
      showPicture(picture);
      active = await classifierFor(scene);
      save.disabled = !active;
      if (!active) {
        bars.replaceChildren();
        return sayWhatIsNext();
      }
      const { classifier, accuracy } = active;
      const { result, milliseconds } = await page.runner.timed(
        { label: "Classifying" },
        scene.signal,
        (work) => classify(classifier, picture, work),
      );
      bars.replaceChildren(
        ...classifier.labels.map((name) => barOf(result.find(({ label }) => label === name) as Prediction)),
      );
      say("status", `${result[0].label} (${percent(result[0].probability)}), in ${duration(milliseconds)}`);
      say(
        "note",
        active === own
          ? `The cross-validated accuracy on your examples is ${percent(accuracy)}.`
          : "This sample classifier knows three textures only. Add examples to train your own.",
      );
    },
  };
}
