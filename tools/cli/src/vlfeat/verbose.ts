import { setLogger } from "@vl/core";
import { show } from "../terminal";

/** Turns on the libraries' log for -v, and returns a way to add to it. It keeps out of the way of --json. */
export function verboseLog(
  command: string,
  flags: { verbose?: number; json?: boolean },
): (message: string) => void {
  if (!flags.verbose) return () => {};
  const prefix = `${command}: `;
  const say = (message: string): void =>
    show({
      kind: flags.json ? "note" : "summary",
      text: message.startsWith(prefix) ? message : prefix + message,
    });
  setLogger(say, flags.verbose > 1 ? "debug" : "info");
  return say;
}
