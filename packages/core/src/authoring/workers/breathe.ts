// Long work on the calling thread is cut into slices, between which the host handles its events.
const SLICE_MILLISECONDS = 8;

let sliceStart = 0;

/** Not by a timer where there is a choice, since a hidden page runs those once a second. */
function nextTask(resolve: () => void): void {
  const { setImmediate, MessageChannel } = globalThis as Partial<typeof globalThis> & {
    setImmediate?: (run: () => void) => void;
  };
  if (setImmediate) setImmediate(resolve);
  else if (!MessageChannel) setTimeout(resolve);
  else {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  }
}

/** Lets the host run if it has not for a while, and then throws if `signal` has aborted. */
export async function breathe(signal?: AbortSignal): Promise<void> {
  if (performance.now() - sliceStart > SLICE_MILLISECONDS) {
    await new Promise<void>(nextTask);
    sliceStart = performance.now();
  }
  signal?.throwIfAborted();
}
