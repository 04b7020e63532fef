// A new worker must start, warm up and map its memory, so one that has just finished waits a moment for more.
import { settings } from "../../settings";
import type { Thread } from "./thread";

const IDLE_MILLISECONDS = 1000;

/** The waiting workers of one kernel, each with its timer. `releaseMemory` forgets them, and they time out. */
function idleThreads(kernel: object): Map<Thread, ReturnType<typeof setTimeout>> {
  const { caches } = settings();
  if (!caches.has(idleThreads)) caches.set(idleThreads, new Map());
  const pools = caches.get(idleThreads) as Map<object, ReturnType<typeof idleThreads>>;
  const pool = pools.get(kernel) ?? new Map();
  pools.set(kernel, pool);
  return pool;
}

export function takeIdleThread(kernel: object): Thread | undefined {
  const pool = idleThreads(kernel);
  const [[thread, timer] = []] = pool;
  if (!thread) return undefined;
  pool.delete(thread);
  clearTimeout(timer);
  thread.hold(true);
  return thread;
}

export function parkThread(kernel: object, thread: Thread): void {
  const pool = idleThreads(kernel);
  const dismiss = (): void => {
    pool.delete(thread);
    thread.stop();
  };
  const timer = setTimeout(dismiss, IDLE_MILLISECONDS);
  // Neither the worker nor its timer may keep a Node process running.
  Object(timer).unref?.();
  thread.hold(false);
  thread.onReply = () => {};
  thread.onDeath = dismiss;
  pool.set(thread, timer);
}
