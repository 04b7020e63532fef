import type { Answer, Job } from "./worker";

/** Runs one job at a time. Changes that come meanwhile collapse into one more job, made from the latest state. */
export class Runner {
  private readonly worker: Worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private readonly makeJob: () => Promise<Job>;
  private readonly show: (answer: Answer, isLatest: boolean) => void;
  private isBusy = false;
  private isStale = false;

  constructor(makeJob: () => Promise<Job>, show: (answer: Answer, isLatest: boolean) => void) {
    this.makeJob = makeJob;
    this.show = show;
  }

  async request(): Promise<void> {
    this.isStale = true;
    if (this.isBusy) return;
    this.isBusy = true;
    while (this.isStale) {
      this.isStale = false;
      const answer = await this.runOnce().catch((error: Error): Answer => ({ problem: error.message }));
      this.show(answer, !this.isStale);
    }
    this.isBusy = false;
  }

  private async runOnce(): Promise<Answer> {
    const job = await this.makeJob();
    return new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }) => resolve(data);
      this.worker.onerror = () => reject(new Error("The worker stopped. Reload the page."));
      this.worker.postMessage(job, [job.photo]);
    });
  }
}
