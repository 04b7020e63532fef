import { VIEWS, type View } from "./catalogue";
import { element, onFile, sampleButton, sliderControl, viewTab } from "./controls";
import { loadFile, loadSample, openCamera, SAMPLES, type Source, snapshot, stop } from "./photos";
import { Runner } from "./runner";
import { snippetOf } from "./snippet";
import type { Options } from "./views/types";
import type { Answer, Job } from "./worker";

let view: View = VIEWS[0];
let source: Source | undefined;
let latestChoice = 0;
const runner = new Runner(makeJob, show);

function currentOptions(): Options {
  return Object.fromEntries(view.sliders.map(({ name, value }) => [name, value]));
}

async function makeJob(): Promise<Job> {
  const longest = Number(element<HTMLSelectElement>("size").value);
  return { view: view.id, options: currentOptions(), photo: await snapshot(source as Source, longest) };
}

function show(answer: Answer, isLatest: boolean): void {
  element("stage").ariaBusy = `${!isLatest}`;
  if ("problem" in answer) {
    element("problem").textContent = answer.problem;
    element("status").textContent = "No result.";
    return;
  }
  const { picture, summary, milliseconds } = answer;
  const { width, height } = picture;
  const canvas = Object.assign(element<HTMLCanvasElement>("picture"), { width, height });
  canvas.getContext("2d")?.drawImage(picture, 0, 0);
  picture.close();
  element("status").textContent =
    `${summary} in ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms, on ${width} × ${height} pixels`;
  if (source instanceof HTMLVideoElement) requestAnimationFrame(() => runner.request());
}

function refresh(): void {
  element("code").textContent = snippetOf(view.id, currentOptions());
  element("copy").textContent = "Copy";
  element("problem").textContent = "";
  if (!source) return;
  element("stage").ariaBusy = "true";
  runner.request();
}

function chooseView(chosen: View): void {
  view = chosen;
  element("title").textContent = view.title;
  element("about").textContent = view.about;
  element("sliders").replaceChildren(...view.sliders.map((slider) => sliderControl(slider, refresh)));
  refresh();
}

/** `button` is the one to show as pressed. A source that fails to load leaves the old one in place. */
async function chooseSource(loading: Promise<Source>, button?: Element): Promise<void> {
  const choice = ++latestChoice;
  try {
    const loaded = await loading;
    if (choice !== latestChoice) return stop(loaded);
    stop(source);
    source = loaded;
    for (const other of document.querySelectorAll("[aria-pressed]"))
      other.ariaPressed = `${other === button}`;
    // Reading out every frame of a video would drown everything else.
    element("status").ariaLive = source instanceof HTMLVideoElement ? "off" : "polite";
    refresh();
  } catch (error) {
    element("problem").textContent = (error as Error).message;
  }
}

element("views").append(...VIEWS.map((each) => viewTab(each, each === view, () => chooseView(each))));
for (const [name, url] of Object.entries(SAMPLES)) {
  const button: HTMLElement = sampleButton(name, url, () => chooseSource(loadSample(name), button));
  element("samples").append(button);
}
onFile((file) => chooseSource(loadFile(file)));
element("size").onchange = refresh;
// Turning the camera off keeps its last frame.
element("camera").onclick = () =>
  source instanceof HTMLVideoElement
    ? chooseSource(snapshot(source, Infinity))
    : chooseSource(openCamera(), element("camera"));
element("copy").onclick = async (): Promise<void> => {
  const copying = navigator.clipboard?.writeText(element("code").textContent ?? "") ?? Promise.reject();
  element("copy").textContent = await copying.then(
    () => "Copied",
    () => "Select it to copy",
  );
};

chooseView(view);
element("samples").querySelector("button")?.click();
