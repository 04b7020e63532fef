// Runs a job's steps on core's pool of workers.
import {
  type AsyncOptions,
  adopted,
  breathe,
  buffersOf,
  type Crew,
  type Remote,
  readAsyncOptions,
  shareOut,
  withWorkers,
} from "@vl/core/authoring/workers";
import type { Batch, Steps, Task } from "./steps";

/** The functions that a job's tasks may call. */
export type Service = Record<string, (...args: never[]) => unknown>;

/** What the build generates from a job's service.ts. */
export interface Workers extends Pick<Crew<unknown>, "source" | "guests"> {
  service: Service;
}

export interface Team extends Crew<unknown, Service> {
  /** The service's name for each function that a task may call. */
  names: Map<Task["run"], string>;
}

export function teamFor(job: string, { source, guests, service }: Workers, options: AsyncOptions): Team {
  const functions = Object.entries(service);
  return {
    ...readAsyncOptions(options),
    job,
    source,
    guests,
    service: () => service,
    names: new Map(functions.map(([name, run]) => [run, name])),
  };
}

async function runTask(team: Team, worker: Remote<Service>, { run, args, spent }: Task): Promise<unknown> {
  await breathe(team.signal);
  return worker.call(team.names.get(run) as string, args as never[], buffersOf(spent));
}

async function runBatch(
  team: Team,
  workers: Remote<Service>[],
  { tasks, onEachDone }: Batch,
): Promise<unknown[]> {
  await breathe(team.signal);
  return shareOut(workers, tasks, async (worker, each) => {
    const result = await runTask(team, worker, each);
    onEachDone?.();
    return result;
  });
}

/** It hires no more workers than the steps have had tasks for at once. */
export async function runOnWorkers<Result>(team: Team, steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  const threadsWanted = (): number => (step.done ? 0 : Math.min(team.threads, step.value.tasks.length));
  while (!step.done) {
    const threads = threadsWanted();
    const goOn = async (workers: Remote<Service>[]): Promise<void> => {
      while (!step.done && threadsWanted() <= threads)
        step = steps.next(await runBatch(team, workers, step.value));
    };
    await (threads > 0 ? withWorkers({ ...team, threads }, goOn) : goOn([]));
  }
  return adopted(step.value);
}

/** One task, with a turn of its own in the pool. */
export function runAlone<Result>(team: Team, only: Task<Result>): Promise<Result> {
  return withWorkers({ ...team, threads: 1 }, ([worker]) => runTask(team, worker, only)) as Promise<Result>;
}
