import { VlError } from "../../errors";
import { settings } from "../../settings";
import { explained } from "../faults";
import { breathe } from "./breathe";
import { type AsyncOptions, type Crew, type Method, type Remote, readAsyncOptions } from "./crew";
import { localWorker } from "./local";
import { buffersOf, type Call, type Reply, type Setup } from "./messages";
import { callWithModels, isKeptModel } from "./models";
import { hireThreads, parkThread, takeTurn } from "./pool";
import { snapshot } from "./snapshot";
import { deathOf, hasWebWorkers, type Thread } from "./thread";

/** Sets a thread up for a call. Whatever goes wrong on it is told to `fail`. */
function connect<Exports, Service>(
  thread: Thread,
  { kernel, guests, job, advance }: Crew<Exports, Service>,
  isOver: () => boolean,
  fail: (reason: unknown) => void,
): Remote<Service> {
  const { memoryLimit, logger, logLevel } = settings();
  const waiting: ((value: never) => void)[] = [];
  let hasStarted = false;
  const hear = (reply: Reply): void => {
    if (reply.kind === "started") hasStarted = true;
    else if (reply.kind === "result") waiting.shift()?.(reply.value as never);
    else if (reply.kind === "progress") advance?.(reply.amount);
    else if (reply.kind === "log") logger?.(reply.message, reply.level);
    else fail(reply.code ? new VlError(reply.code, reply.message) : deathOf(job, true, reply.message));
  };
  thread.onReply = (reply) => {
    try {
      if (!isOver()) hear(reply);
    } catch (error) {
      // The caller's own callback threw.
      fail(error);
    }
  };
  thread.onDeath = (cause) => fail(deathOf(job, hasStarted, cause));
  const setup: Setup = {
    module: kernel?.module(),
    guests: thread.hasServed ? undefined : guests?.map((guest) => guest.module()),
    job,
    memoryLimit,
    logLevel: logger ? logLevel : undefined,
    reportsProgress: Boolean(advance),
  };
  thread.post(setup, []);
  thread.hasServed = true;
  const send = (call: Call, transfer: ArrayBuffer[]): Promise<never> =>
    new Promise((resolve) => {
      waiting.push(resolve);
      thread.post(call, transfer);
    });
  return {
    async call(method, args, transfer = []) {
      if (!args.some(isKeptModel)) return send({ method, args }, transfer);
      const { call, copies } = await callWithModels(thread, method, args);
      return send(call, [...transfer, ...copies]);
    },
  };
}

/**
 * Runs `work` with the call's share of the pool, which is from 1 to `crew.threads` workers. They are stopped as
 * soon as it or one of them fails, or the signal aborts.
 */
export async function withWorkers<Exports, Service, T>(
  crew: Crew<Exports, Service>,
  work: (workers: Remote<Service>[]) => Promise<T>,
): Promise<T> {
  const { kernel, guests = [], source, service, job, signal } = crew;
  kernel?.module();
  for (const guest of guests.filter(({ compiled }) => !compiled)) {
    await breathe(signal);
    guest.module();
  }
  const threads: Thread[] = [];
  let isOver = false;
  let fail: (reason: unknown) => void = () => {};
  const failure = new Promise<never>((_, rejectWith) => {
    fail = (reason) => {
      isOver = true;
      rejectWith(reason);
    };
  });
  const abort = (): void => fail(signal?.reason);
  const turn = service && takeTurn(crew.threads);

  const hire = (count: number): Remote<Service>[] => {
    try {
      for (const thread of hireThreads(kernel, source, count)) threads.push(thread);
    } catch (cause) {
      // A policy that forbids workers can be changed, so its owner is told; other hosts simply have none.
      if (!service || hasWebWorkers()) throw deathOf(job, false, cause);
      if (threads.length === 0) {
        turn?.end();
        return [localWorker(crew, service)];
      }
    }
    return threads.map((thread) => connect(thread, crew, () => isOver, fail));
  };

  // Stopping the workers is itself a death, which nobody waits for by then.
  failure.catch(() => {});
  signal?.addEventListener("abort", abort);
  try {
    if (signal?.aborted) throw signal.reason;
    const count = turn ? await Promise.race([failure, turn.threads]) : crew.threads;
    const result = await Promise.race([failure, work(hire(count))]);
    for (const thread of threads.splice(0)) parkThread(kernel, source, thread);
    return result;
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : explained(job, error);
  } finally {
    isOver = true;
    signal?.removeEventListener("abort", abort);
    for (const thread of threads) thread.stop();
    turn?.end();
  }
}

/** Calls one method on one worker, with a copy of `args`: all that a plain `…Async` twin needs. */
export function onWorker<Exports, Service, Name extends keyof Service & string>(
  crew: Omit<Crew<Exports, Service>, "threads" | "signal">,
  options: AsyncOptions,
  method: Name,
  args: Parameters<Method<Service, Name>>,
): Promise<ReturnType<Method<Service, Name>>> {
  const { signal } = readAsyncOptions(options);
  const copy = snapshot(args);
  return withWorkers({ ...crew, threads: 1, signal }, ([worker]) =>
    worker.call(method, copy, buffersOf(copy)),
  );
}

/** Gives each task to the next worker that is free, and gives the results in the tasks' order. */
export async function shareOut<Service, Task, Result>(
  workers: Remote<Service>[],
  tasks: readonly Task[],
  run: (worker: Remote<Service>, task: Task) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const drain = async (worker: Remote<Service>): Promise<void> => {
    for (let index = next++; index < tasks.length; index = next++)
      results[index] = await run(worker, tasks[index]);
  };
  await Promise.all(workers.map(drain));
  return results;
}
