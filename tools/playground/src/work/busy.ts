// The bar that says what is being done, and how far it is.
import type { Progress } from "@vl/core";
import { element } from "../dom";

export interface Step {
  label: string;
  /** The size of work that cannot report its progress, which is then judged by its last pace. */
  pixels?: number;
  /** Work whose result outlives a change of settings, and so is not dropped for one. */
  isLasting?: boolean;
}

const TICK_MILLISECONDS = 100;
const millisecondsPerPixel = new Map<string, number>();

export class BusyBar {
  /** Shorter work shows no bar, which would only flicker. */
  patience = 250;
  step: Step | undefined;
  private progress: Progress | undefined;
  private start = 0;
  private timer: number | undefined;

  begin(step: Step): void {
    this.step = step;
    this.progress = undefined;
    this.start = performance.now();
    this.timer ??= window.setInterval(() => this.draw(), TICK_MILLISECONDS);
  }

  advance(progress: Progress): void {
    this.progress = progress;
  }

  /** Notes the pace of the step, which has succeeded. The next one must be slow too for the bar to show. */
  learn(milliseconds: number): void {
    element("busy").hidden = true;
    if (this.step?.pixels) millisecondsPerPixel.set(this.step.label, milliseconds / this.step.pixels);
  }

  end(): void {
    clearInterval(this.timer);
    this.timer = this.step = undefined;
    element("busy").hidden = true;
  }

  private draw(): void {
    const { label, pixels = 0 } = this.step as Step;
    const elapsed = performance.now() - this.start;
    if (elapsed < this.patience && element("busy").hidden) return;
    const expected = pixels * (millisecondsPerPixel.get(label) ?? 0);
    const seconds = `${Math.floor(elapsed / 1000)} s`;
    const bar = element<HTMLProgressElement>("progress");
    let words = seconds;
    if (this.progress) {
      bar.value = this.progress.done / Math.max(1, this.progress.total);
      words = `${Math.floor(100 * bar.value)} %`;
    } else if (elapsed < expected) {
      bar.value = elapsed / expected;
      words = `${seconds} of about ${Math.ceil(expected / 1000)}`;
    } else bar.removeAttribute("value");
    element("doing").textContent = `${label}: ${words}`;
    element("busy").hidden = false;
  }
}
