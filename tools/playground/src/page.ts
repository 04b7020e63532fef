// The page's state: one view, one photo, and the work that brings the two together.
import type { View } from "./catalogue";
import { showCode } from "./code";
import { settleSliders, sliderControl } from "./controls";
import { element } from "./dom";
import { guideUrl } from "./guides";
import { closeCamera, isLive, loadFiles, openCamera, type Photo, type Still, shrunk } from "./photos";
import type { Samples } from "./samples";
import { alignScreen } from "./screens/align";
import { classifyScreen } from "./screens/classify";
import { detectScreen } from "./screens/detect";
import { drawnScreen } from "./screens/drawn";
import { keypointsScreen } from "./screens/keypoints";
import { searchScreen } from "./screens/search";
import type { Page, Screen } from "./screens/types";
import { say, showPicture } from "./stage";
import { Runner } from "./work/runner";
import { resetZoom } from "./zoom";

const SCREENS: Record<string, (page: Page, view: View) => Screen> = {
  align: alignScreen,
  search: searchScreen,
  detect: detectScreen,
  classify: classifyScreen,
  sift: keypointsScreen,
};

export class Playground implements Page {
  readonly runner: Runner = new Runner();
  readonly samples: Samples;
  private readonly screens = new Map<View, Screen>();
  private view: View;
  /** Until there is one, each view shows a sample that suits it. */
  private chosen: Photo | undefined;
  /** The photo at the working size; unset when the picture on the stage is out of date. */
  private working: Still | undefined;
  private side = 0;
  private cameraRequests = 0;
  /** Files go on opening through a change of view, in the order of their coming. */
  private loading: Promise<void> | undefined;
  private loadStopper = new AbortController();

  constructor(samples: Samples, view: View) {
    this.samples = samples;
    this.view = view;
    this.openView(view);
  }

  private get photo(): Photo {
    return this.chosen ?? this.samples[this.view.sample];
  }

  get longest(): number {
    return Number(element<HTMLSelectElement>("size").value);
  }

  private get screen(): Screen {
    const screen = this.screens.get(this.view) ?? (SCREENS[this.view.id] ?? drawnScreen)(this, this.view);
    this.screens.set(this.view, screen);
    return screen;
  }

  openView(view: View): void {
    this.screens.get(this.view)?.clear?.();
    this.view = view;
    element<HTMLInputElement>(`tab-${view.id}`).checked = true;
    element("title").textContent = view.title;
    element("about").textContent = view.about;
    element("sliders").replaceChildren(...view.sliders.map((slider) => sliderControl(slider, this.refresh)));
    element("actions").replaceChildren(...(this.screen.actions ?? []));
    element("panel").replaceChildren(...(this.screen.panel ?? []));
    resetZoom();
    this.restart();
  }

  show(photo: Photo): void {
    this.cameraRequests++;
    closeCamera(this.chosen);
    this.chosen = photo;
    element("camera").textContent = isLive(photo) ? "Freeze the frame" : "Use the camera";
    // Reading out every frame of a video would drown everything else.
    element("status").ariaLive = isLive(photo) ? "off" : "polite";
    this.runner.bar.patience = isLive(photo) ? 1500 : 250;
    resetZoom();
    this.restart();
  }

  readonly restart = (): void => {
    this.runner.stop();
    this.working = undefined;
    this.screen.clear?.();
    for (const sample of element("samples").querySelectorAll("button"))
      sample.ariaPressed = `${sample.title === this.photo.id}`;
    say("status", "Working…");
    say("note", "");
    this.refresh();
  };

  readonly refresh = (): void => {
    this.settle();
    say("problem", "");
    element("copy").textContent = "Copy the code";
    element("again").hidden = true;
    this.runner.request(this.compute);
  };

  stop(): void {
    this.runner.stop();
    this.loadStopper.abort();
    this.loadStopper = new AbortController();
    say("status", "Stopped.");
    element("again").hidden = false;
  }

  load(files: File[], longest: number, take: (photos: Still[]) => void): void {
    const { signal } = this.loadStopper;
    const advance = (done: number): void => this.runner.bar.advance({ done, total: files.length });
    const loading = Promise.resolve(this.loading).then(async () => {
      const { photos, problem } = await loadFiles(files, longest, signal, advance);
      if (this.loading === loading) this.loading = undefined;
      if (signal.aborted) return;
      if (photos.length > 0) take(photos);
      this.restart();
      if (problem) say("problem", problem);
    });
    this.loading = loading;
    this.restart();
  }

  takeFiles(files: File[], wereDropped: boolean): void {
    if (!this.screen.takeFiles?.(files, wereDropped))
      this.load(files.slice(0, 1), this.longest, ([photo]) => this.show(photo));
  }

  /** Turning the camera off keeps its last frame. */
  async toggleCamera(): Promise<void> {
    const request = ++this.cameraRequests;
    try {
      const photo = await (isLive(this.chosen) ? shrunk(this.chosen, Infinity) : openCamera());
      if (request === this.cameraRequests) this.show(photo);
      else closeCamera(photo);
    } catch (error) {
      say("problem", (error as Error).message);
    }
  }

  /** Brings the sliders, the code and the link up to date, and returns the options. */
  private settle(): Record<string, number> {
    const options = settleSliders(this.view, this.side);
    const { id, guide } = this.screen.variant?.() ?? this.view;
    showCode(id, { ...options, ...this.screen.settings?.() });
    element<HTMLAnchorElement>("guide").href = guideUrl(guide);
    return options;
  }

  private readonly compute = async (signal: AbortSignal): Promise<void> => {
    this.runner.bar.begin({ label: "Opening" });
    await this.loading;
    signal.throwIfAborted();
    const { longest } = this;
    const live = isLive(this.photo);
    const photo = (!live && this.working) || (await shrunk(this.photo, longest));
    signal.throwIfAborted();
    if (!this.working) showPicture(photo.picture);
    this.working = photo;
    this.side = Math.max(photo.picture.width, photo.picture.height);
    await this.screen.run({ photo, isLive: live, longest, options: this.settle(), signal });
    if (!live) return;
    await new Promise(requestAnimationFrame);
    if (!signal.aborted) this.runner.request(this.compute);
  };
}
