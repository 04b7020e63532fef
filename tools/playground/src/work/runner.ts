import { element } from "../dom";
import { say } from "../stage";
import { BusyBar, type Step } from "./busy";
import type { Tasks } from "./tasks";
import type { Reply } from "./worker";

export type Job = (signal: AbortSignal) => Promise<void>;

export interface Timed<Result> {
  result: Result;
  milliseconds: number;
}

// Waiting this long for an unwanted result costs less than starting a new worker.
const GRACE_MILLISECONDS = 400;

/** Runs one job at a time, and ends the worker when nobody wants what it is computing. */
export class Runner {
  readonly bar: BusyBar = new BusyBar();
  private worker: Worker | undefined;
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

  /** Runs a task on the worker. It rejects as soon as `signal` aborts. */
  async call<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    step: Step,
    signal: AbortSignal,
  ): Promise<Timed<ReturnType<Tasks[Name]>>> {
    signal.throwIfAborted();
    this.bar.begin(step);
    this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const { worker } = this;
    const finished = new AbortController();
    const timed = await new Promise<Timed<unknown>>((resolve, reject) => {
      const abandon = (): void => {
        worker.terminate();
        worker.onmessage = null;
        this.worker = undefined;
        reject(new Error("The worker stopped. Try a smaller size, or reload the page."));
      };
      signal.addEventListener("abort", abandon, { signal: finished.signal });
      worker.onerror = abandon;
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        if ("progress" in data) this.bar.advance(data.progress);
        else if ("problem" in data) reject(new Error(data.problem));
        else resolve(data);
      };
      worker.postMessage({ task, input });
    }).finally(() => finished.abort());
    this.bar.learn(timed.milliseconds);
    return timed as Timed<ReturnType<Tasks[Name]>>;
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
