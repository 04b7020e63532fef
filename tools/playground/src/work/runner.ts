import { element } from "../dom";
import { say } from "../stage";
import type { Work } from "../views/types";
import { BusyBar, type Step } from "./busy";

export type Job = (signal: AbortSignal) => Promise<void>;

export interface Timed<Result> {
  result: Result;
  milliseconds: number;
}

// Waiting this long for an unwanted result costs less than starting a new worker.
const GRACE_MILLISECONDS = 400;

/** Runs one job at a time, and aborts it when nobody wants what it is computing. */
export class Runner {
  readonly bar: BusyBar = new BusyBar();
  private current: AbortController | undefined;
  private next: Job | undefined;

  /** Runs `job` when the present one is over, or has had its grace. Only the latest request is kept. */
  request(job: Job): void {
    const { current } = this;
    this.next = job;
    if (!current) this.runNext();
    else
      setTimeout(() => {
        if (this.current === current && !this.bar.step?.isLasting) current.abort();
      }, GRACE_MILLISECONDS);
  }

  stop(): void {
    this.next = undefined;
    this.current?.abort();
  }

  /** Runs one step of a job under the bar, and times it. */
  async timed<Result>(
    step: Step,
    signal: AbortSignal,
    run: (work: Work) => Promise<Result>,
  ): Promise<Timed<Result>> {
    signal.throwIfAborted();
    this.bar.begin(step);
    const start = performance.now();
    const result = await run({ signal, onProgress: (progress) => this.bar.advance(progress) });
    signal.throwIfAborted();
    const milliseconds = performance.now() - start;
    this.bar.learn(milliseconds);
    return { result, milliseconds };
  }

  private async runNext(): Promise<void> {
    element("stage").ariaBusy = "true";
    for (let job = this.next; job; job = this.next) {
      this.next = undefined;
      this.current = new AbortController();
      const { signal } = this.current;
      await job(signal).catch((error: Error) => {
        if (signal.aborted) return;
        say("problem", error.message);
        say("status", "No result.");
      });
    }
    this.current = undefined;
    this.bar.end();
    element("stage").ariaBusy = "false";
  }
}
