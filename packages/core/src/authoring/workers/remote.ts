import { reject, VlError } from "../../errors";
import { availableThreads } from "../../host";
import { integerOption } from "../../options";
import { settings } from "../../settings";
import type { Kernel } from "../kernel";
import { parkThread, takeIdleThread } from "./idle";
import type { Reply } from "./messages";
import { startThread, type Thread } from "./thread";

export interface AsyncOptions {
  /** The most workers to use. The result is the same for any number. Default: one per core, up to 8. */
  threads?: number;
  /** Aborting stops the workers, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

type Method<Service, Name extends keyof Service> = Extract<Service[Name], (...args: never[]) => unknown>;

/** A service on a worker. */
export interface Remote<Service> {
  call<Name extends keyof Service & string>(
    method: Name,
    args: Parameters<Method<Service, Name>>,
    transfer?: ArrayBuffer[],
  ): Promise<ReturnType<Method<Service, Name>>>;
}

export interface Crew<Exports> {
  kernel: Kernel<Exports>;
  /** The bundled src/worker.ts. */
  source: string;
  job: string;
  threads: number;
  signal?: AbortSignal;
  /** Told of further work done on any worker. */
  advance?: (amount: number) => void;
}

export function readAsyncOptions({ threads, signal }: AsyncOptions): AsyncOptions & { threads: number } {
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    reject("INVALID_OPTION", "signal", "an AbortSignal", signal);
  }
  signal?.throwIfAborted();
  return {
    signal,
    threads:
      threads === undefined ? Math.min(8, availableThreads()) : integerOption("threads", threads, 1, 256),
  };
}

function deathOf(hasStarted: boolean, cause: unknown): VlError {
  const message = hasStarted
    ? "A worker stopped before it had finished; it may have run out of memory."
    : "A worker could not start. In a browser, add blob: to worker-src in the content security policy, or use the synchronous function.";
  return new VlError("UNSUPPORTED_RUNTIME", message, { cause });
}

/** Runs `work` with workers, and stops them as soon as it or one of them fails, or the signal aborts. */
export async function withWorkers<Exports, Service, T>(
  crew: Crew<Exports>,
  work: (workers: Remote<Service>[]) => Promise<T>,
): Promise<T> {
  const { job, signal } = crew;
  const { memoryLimit, logger, logLevel } = settings();
  const setup = {
    module: crew.kernel.module(),
    job,
    memoryLimit,
    logLevel: logger ? logLevel : undefined,
    reportsProgress: Boolean(crew.advance),
  };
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

  const hire = (): Remote<Service> => {
    const waiting: ((value: never) => void)[] = [];
    let hasStarted = false;
    const hear = (reply: Reply): void => {
      if (reply.kind === "started") hasStarted = true;
      else if (reply.kind === "result") waiting.shift()?.(reply.value as never);
      else if (reply.kind === "progress") crew.advance?.(reply.amount);
      else if (reply.kind === "log") logger?.(reply.message, reply.level);
      else fail(reply.code ? new VlError(reply.code, reply.message) : deathOf(hasStarted, reply.message));
    };
    const onReply = (reply: Reply): void => {
      try {
        if (!isOver) hear(reply);
      } catch (error) {
        // The caller's own callback threw.
        fail(error);
      }
    };
    let thread: Thread;
    try {
      thread = takeIdleThread(crew.kernel) ?? startThread(crew.source);
      thread.onReply = onReply;
      thread.onDeath = (cause) => fail(deathOf(hasStarted, cause));
      threads.push(thread);
      thread.post(setup, []);
    } catch (cause) {
      throw deathOf(false, cause);
    }
    return {
      call: (method, args, transfer = []) =>
        new Promise((resolve) => {
          waiting.push(resolve);
          thread.post({ method, args }, transfer);
        }),
    };
  };

  // Stopping the workers is itself a death, which nobody waits for by then.
  failure.catch(() => {});
  signal?.addEventListener("abort", abort);
  try {
    const result = await Promise.race([failure, work(Array.from({ length: crew.threads }, hire))]);
    for (const thread of threads.splice(0)) parkThread(crew.kernel, thread);
    return result;
  } finally {
    isOver = true;
    signal?.removeEventListener("abort", abort);
    for (const thread of threads) thread.stop();
  }
}
