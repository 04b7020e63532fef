// The search job's steps, for an index that lives in a database and answers asynchronously.
import { type AsyncOptions, breathe } from "@vl/core/authoring/workers";
import type { Hit, SearchOptions } from "@vl/search";
import { WORKERS } from "../generated/search-workers";
import { runHere, type Steps, type Task, task } from "../work/steps";
import { runAlone, runOnWorkers, teamFor } from "../work/team";
import { type SearchPlan, searchSteps } from "./search";
import type { QueryView } from "./types";

/** Runs the tasks of the search job's service. */
export interface Runner {
  threads: number;
  signal?: AbortSignal;
  run<Result>(only: Task<Result>): Promise<Result>;
  runSteps<Result>(steps: Steps<Result>): Promise<Result>;
}

export const THIS_THREAD: Runner = {
  threads: 1,
  run: async ({ run, args }) => run(...(args as never[])),
  runSteps: async (steps) => runHere(steps),
};

export function workerRunner(job: string, options: AsyncOptions): Runner {
  const team = teamFor(job, WORKERS, options);
  return {
    threads: team.threads,
    signal: team.signal,
    run: (only) => runAlone(team, only),
    runSteps: (steps) => runOnWorkers(team, steps),
  };
}

/** `searchPhotos`, with each view's `checkedHits` coming from `lookUp`. */
export async function searchElsewhere(
  lookUp: (view: QueryView, ranking: Required<SearchOptions>) => Promise<Hit[]>,
  plan: SearchPlan,
  runner: Runner,
): Promise<Hit[]> {
  const runnerOf = ({ run }: Task): Runner => (run === (lookUp as Task["run"]) ? THIS_THREAD : runner);
  const steps = searchSteps((view, ranking) => task(lookUp, view, ranking) as Task as Task<Hit[]>, plan);
  let step = steps.next();
  while (!step.done) {
    await breathe(runner.signal);
    step = steps.next(await Promise.all(step.value.tasks.map((each) => runnerOf(each).run(each))));
  }
  return step.value;
}
