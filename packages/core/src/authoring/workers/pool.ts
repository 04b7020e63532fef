// The one pool of workers: who may run now, and which workers wait for another call.
//
// A worker holds the code of one package, since loading more into it would need `eval`. So what the packages
// share is the count of workers, and one that idles gives way to another package's.
import { availableThreads } from "../../host";
import { settings } from "../../settings";
import { startThread, type Thread } from "./thread";

// A new worker must start, warm up and map its memory, so one that has just finished waits this long for more.
const IDLE_MILLISECONDS = 1000;
// One that keeps a model, which would have to be copied again, waits this many times as long.
const WAITS_WITH_MODEL = 30;

interface Request {
  wanted: number;
  grant(threads: number): void;
}

interface Idler {
  kernel: object | undefined;
  source: string;
  keepsModel: boolean;
  /** Takes it off the list, and gives its thread. */
  wake(): Thread;
}

interface Pool {
  calls: number;
  threads: number;
  waiting: Request[];
}

/** On the global object, so that every copy of core in a program counts the same cores. */
function pool(): Pool {
  const host = globalThis as unknown as Record<symbol, Pool | undefined>;
  const key = Symbol.for("vl.pool");
  host[key] ??= { calls: 0, threads: 0, waiting: [] };
  return host[key];
}

/** Oldest first. `releaseMemory` forgets them, and they time out. */
function idlers(): Set<Idler> {
  const { caches } = settings();
  if (!caches.has(pool())) caches.set(pool(), new Set());
  return caches.get(pool()) as Set<Idler>;
}

/** Starts as many calls as there are cores. They split the free cores, and none gets less than one. */
function admit(): void {
  const state = pool();
  while (state.waiting.length > 0) {
    const { wanted, grant } = state.waiting[0];
    const cores = Math.max(availableThreads(), wanted);
    if (state.calls >= cores) return;
    const rivals = Math.min(state.waiting.length, cores - state.calls);
    const share = Math.max(1, Math.min(wanted, Math.floor((cores - state.threads) / rivals)));
    state.waiting.shift();
    state.calls++;
    state.threads += share;
    grant(share);
  }
}

/** A call's place in the pool. */
export interface Turn {
  /** Its number of workers, from 1 to as many as it wanted. */
  threads: Promise<number>;
  /** Gives them back, or leaves the queue. */
  end(): void;
}

export function takeTurn(wanted: number): Turn {
  const state = pool();
  let held = 0;
  const request: Request = { wanted, grant: () => {} };
  const threads = new Promise<number>((resolve) => {
    request.grant = (share) => {
      held = share;
      resolve(share);
    };
  });
  state.waiting.push(request);
  // Not at once, so that the calls of one `Promise.all` meet.
  Promise.resolve().then(admit);
  const end = (): void => {
    if (held > 0) state.calls--;
    else state.waiting = state.waiting.filter((other) => other !== request);
    state.threads -= held;
    held = 0;
    admit();
  };
  return { threads, end };
}

/** Workers for `kernel`: those that idle, and then new ones in place of other packages' idlers. */
export function* hireThreads(kernel: object | undefined, source: string, count: number): Generator<Thread> {
  const own = [...idlers()]
    .filter((idler) => idler.kernel === kernel && idler.source === source)
    .sort((a, b) => Number(b.keepsModel) - Number(a.keepsModel))
    .slice(0, count);
  for (const idler of own) yield idler.wake();
  if (own.length === count) return;
  for (const idler of idlers()) if (idlers().size + pool().threads > availableThreads()) idler.wake().stop();
  for (let hired = own.length; hired < count; hired++) yield startThread(source);
}

export function parkThread(kernel: object | undefined, source: string, thread: Thread): void {
  const list = idlers();
  const wake = (): Thread => {
    list.delete(idler);
    clearInterval(timer);
    thread.onDeath = () => {};
    thread.hold(true);
    return thread;
  };
  const idler: Idler = { kernel, source, keepsModel: thread.models.size > 0, wake };
  const dismiss = (): void => wake().stop();
  let waitsLeft = idler.keepsModel ? WAITS_WITH_MODEL : 1;
  const timer = setInterval(() => {
    const isForgotten = list !== idlers();
    if (--waitsLeft === 0 || isForgotten) dismiss();
  }, IDLE_MILLISECONDS);
  // Neither the worker nor its timer may keep a Node process running.
  Object(timer).unref?.();
  thread.hold(false);
  thread.onReply = () => {};
  thread.onDeath = dismiss;
  list.add(idler);
}
