// A job is written once, as a generator that hands its heavy work out as tasks. The synchronous function runs
// them in place, and the `…Async` one on workers, so the two cannot differ in their results.

/** A call of a function on plain data. To run on a worker, the function must be in the job's service. */
export interface Task<Result = unknown> {
  run: (...args: never[]) => Result;
  args: unknown[];
  /** Arguments that the job does not use again, and which can move to a worker without a copy. */
  spent?: unknown;
}

/** Tasks that can run at once. A batch without any only lets the host handle its events. */
export interface Batch {
  tasks: Task[];
  onEachDone?: () => void;
}

export type Steps<Result> = Generator<Batch, Result, unknown[]>;

export function task<Args extends unknown[], Result>(
  run: (...args: Args) => Result,
  ...args: NoInfer<Args>
): Task<Result> {
  return { run: run as unknown as Task<Result>["run"], args };
}

/** The results of all tasks, in their order. */
export function* all<Result>(tasks: Task<Result>[], onEachDone?: () => void): Steps<Result[]> {
  return (yield { tasks, onEachDone }) as Result[];
}

export function* one<Result>(only: Task<Result>): Steps<Result> {
  const [result] = yield* all([only]);
  return result;
}

/** Two tasks at once. */
export function* both<First, Second>(first: Task<First>, second: Task<Second>): Steps<[First, Second]> {
  return (yield { tasks: [first, second] }) as [First, Second];
}

/** Marks a place in long work on the calling thread where the host may run. */
export function* pause(): Steps<void> {
  yield { tasks: [] };
}

export function runHere<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) {
    const { tasks, onEachDone } = step.value;
    const results = tasks.map(({ run, args }) => {
      const result = run(...(args as never[]));
      onEachDone?.();
      return result;
    });
    step = steps.next(results);
  }
  return step.value;
}
