// What every subcommand does about its output flags, before it starts.

import { descriptorOf } from "@vl/node/internal";
import type { Command } from "commander";
import { OutputOption } from "../io/output-option";
import { reserveStdout } from "../terminal";
import { checkExtension } from "./extension";
import { checkNotSwallowed } from "./swallow";

let writesFiles = false;

/** Whether the running subcommand writes anything but stdout. */
export function isWritingFiles(): boolean {
  return writesFiles;
}

async function checkOutputs(command: Command, words: readonly string[]): Promise<void> {
  const flags = command.opts();
  const readsTables = command.options.some(({ long }) => long === "--header");
  for (const option of command.options.filter((each) => each instanceof OutputOption)) {
    const value = flags[option.attributeName()];
    const path: string | undefined = value?.pattern ?? value;
    if (path === undefined) continue;
    if (descriptorOf(path) === 1) reserveStdout();
    else writesFiles = true;
    const at = words.findLastIndex(
      (word, index) => word === path && [option.long, option.short].includes(words[index - 1]),
    );
    const next = command.args.includes(words[at + 1]) ? words[at + 1] : undefined;
    if (at >= 0 && !flags.force) await checkNotSwallowed({ option, flags, readsTables, path, next });
    checkExtension(option, path, Boolean(flags.force));
  }
}

/** Gives each subcommand that writes files `--force`, and the checks that it turns off. */
export function guardOutputs(command: Command, words: readonly string[]): void {
  for (const subcommand of command.commands) guardOutputs(subcommand, words);
  if (!command.options.some((option) => option instanceof OutputOption)) return;
  command
    .option("--force", "replace an output that is read-only or looks like an input, and allow any name")
    .hook("preAction", () => checkOutputs(command, words));
}
