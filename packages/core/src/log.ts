import { reject } from "./errors";
import { choiceOption } from "./options";
import { type Logger, type LogLevel, settings } from "./settings";

const LEVELS: readonly LogLevel[] = ["warn", "info", "debug"];

/**
 * Sends messages of `level` and above to `logger`. `null`, the default, is silence.
 * @example setLogger((message) => console.error(message), "debug");
 */
export function setLogger(logger: Logger | null, level: LogLevel = "info"): void {
  if (logger !== null && typeof logger !== "function") {
    reject("INVALID_INPUT", "logger", "a function or null", logger);
  }
  settings().logLevel = choiceOption("level", level, LEVELS);
  settings().logger = logger;
}

/** Logs a message, which is only built if someone listens. */
export function log(level: LogLevel, message: () => string): void {
  const { logger, logLevel } = settings();
  if (logger && LEVELS.indexOf(level) <= LEVELS.indexOf(logLevel)) logger(message(), level);
}
