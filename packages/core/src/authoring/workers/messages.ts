import type { VlErrorCode } from "../../errors";
import type { LogLevel } from "../../log";

/** The first message of each job. */
export interface Setup {
  module: WebAssembly.Module;
  job: string;
  memoryLimit: number;
  logLevel?: LogLevel;
  reportsProgress: boolean;
}

/** Every later one. A worker answers them in order. */
export interface Call {
  method: string;
  args: unknown[];
}

export type Reply =
  | { kind: "started" }
  | { kind: "result"; value: unknown }
  | { kind: "failure"; code?: VlErrorCode; message: string }
  | { kind: "progress"; amount: number }
  | { kind: "log"; message: string; level: LogLevel };
