// What a call says about the workers that it wants.
import { reject } from "../../errors";
import { availableThreads } from "../../host";
import { integerOption } from "../../options";
import type { Arena } from "../arena";
import type { Kernel } from "../kernel";

/** The options that every `…Async` function adds to those of its synchronous twin. */
export interface AsyncOptions {
  /** The most workers to use. The result is the same for any number. Default: one per core, up to 8. */
  threads?: number;
  /** Aborting stops the workers, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const ASYNC_OPTION_NAMES = ["threads", "signal"] as const;

export type Method<Service, Name extends keyof Service> = Extract<
  Service[Name],
  (...args: never[]) => unknown
>;

/** A service on a worker. */
export interface Remote<Service> {
  call<Name extends keyof Service & string>(
    method: Name,
    args: Parameters<Method<Service, Name>>,
    transfer?: ArrayBuffer[],
  ): Promise<ReturnType<Method<Service, Name>>>;
}

/** The export of a package's src/service.ts. Results must not be views of the arena. `advance` reports work done. */
export type MakeService<Exports, Service> = (
  arena: Arena<Exports>,
  advance: (amount: number) => void,
) => Service;

export interface Crew<Exports, Service = unknown> {
  /** The kernel that the service's arena runs. A service that only calls libraries has none. */
  kernel?: Kernel<Exports>;
  /** The kernels of the libraries that it calls. `source` leaves their binaries out, so a bundle holds them once. */
  guests?: readonly Kernel<unknown>[];
  /** The bundled service. */
  source: string;
  /** The service itself, for hosts without workers. Without it, a call gets exactly `threads`, outside the pool. */
  service?: MakeService<Exports, Service>;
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
  if (signal?.aborted) throw signal.reason;
  return {
    signal,
    threads:
      threads === undefined ? Math.min(8, availableThreads()) : integerOption("threads", threads, 1, 256),
  };
}
