import type { Command } from "commander";
import { integerFlag } from "../flags";

export interface ImageFlags {
  band?: number;
  background?: string;
  maxSide?: number;
}

/** For a subcommand that chooses its own working size. */
export function withReadingFlags(command: Command): Command {
  return command
    .option("--band <number>", "read only this band or channel, counting from 1", integerFlag(1))
    .option(
      "--background <colour>",
      "what shows through transparency, such as black or #808080 (default: white)",
    );
}

export function withImageFlags(command: Command): Command {
  return withReadingFlags(command).option(
    "--max-side <pixels>",
    "work on a copy reduced to this size; coordinates stay those of the original",
    integerFlag(1),
  );
}
