import { kindOf, type VlErrorCode } from "../../errors";
import type { LogLevel } from "../../settings";

/** The first message of each job. */
export interface Setup {
  module?: WebAssembly.Module;
  /** Only in the first job of a worker. */
  guests?: WebAssembly.Module[];
  job: string;
  memoryLimit: number;
  logLevel?: LogLevel;
  reportsProgress: boolean;
}

/** Every later one. A worker answers them in order. */
export interface Call {
  method: string;
  args: unknown[];
  /** The arguments that are models which the worker keeps. */
  models?: ModelArgument[];
}

export interface ModelArgument {
  /** Its place in `args`, which holds it only if the worker does not have it yet. */
  position: number;
  slot: number;
}

export type Reply =
  | { kind: "started" }
  | { kind: "result"; value: unknown }
  | { kind: "failure"; code?: VlErrorCode; message: string }
  | { kind: "progress"; amount: number }
  | { kind: "log"; message: string; level: LogLevel };

/** The buffers of a message's arrays, which can then move rather than be copied. Shared ones need neither. */
export function buffersOf(value: unknown, depth = 5): ArrayBuffer[] {
  if (ArrayBuffer.isView(value))
    return kindOf(value.buffer) === "ArrayBuffer" ? [value.buffer as ArrayBuffer] : [];
  if (depth === 0 || typeof value !== "object" || !value) return [];
  return [...new Set(Object.values(value).flatMap((field) => buffersOf(field, depth - 1)))];
}
