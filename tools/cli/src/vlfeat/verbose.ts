import { setLogger } from "@vl/core";
import { printable } from "../failure";

/** Turns on the libraries' log for -v, and returns a way to add to it. It keeps out of the way of --json. */
export function verboseLog(
  command: string,
  flags: { verbose?: number; json?: boolean },
): (message: string) => void {
  if (!flags.verbose) return () => {};
  const prefix = `${command}: `;
  const write = flags.json ? console.error : console.log;
  const say = (message: string): void =>
    write(printable(message.startsWith(prefix) ? message : prefix + message));
  setLogger(say, flags.verbose > 1 ? "debug" : "info");
  return say;
}
