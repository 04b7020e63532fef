import { extname } from "node:path";
import { descriptorOf, type Table } from "@vl/node/internal";
import { InvalidArgumentError, Option } from "commander";

/** A flag that names a file to write. */
export class OutputOption extends Option {
  readonly holds: "picture" | "array" | "model" | "text";
  /** The well-known formats that it writes, if it takes any name. */
  formats?: string[];
  /** Tells this flag's own earlier output from an input that has as many columns. */
  isOwn?: (table: Table, flags: Record<string, unknown>) => boolean;

  constructor(flags: string, description: string, holds: OutputOption["holds"]) {
    super(flags, description);
    this.holds = holds;
  }

  writing(formats: string[]): this {
    this.formats = formats;
    return this;
  }

  knownBy(isOwn: OutputOption["isOwn"]): this {
    this.isOwn = isOwn;
    return this;
  }
}

export function modelOption(description: string): OutputOption {
  return new OutputOption("-o, --output <model>", description, "model").writing([".vlm"]);
}

/** A flag that names a text file with one of these extensions. */
export function textOption(flags: string, description: string, extensions: string[]): OutputOption {
  const choice = extensions.join(" or ");
  return new OutputOption(flags, `${description} (${choice})`, "text").argParser((path) => {
    if (extensions.includes(extname(path).toLowerCase()) || descriptorOf(path) !== undefined) return path;
    throw new InvalidArgumentError(`The name must end in ${choice}, or be - for stdout.`);
  });
}

export function htmlOption(description: string): OutputOption {
  return new OutputOption("--html <file>", description, "text").writing([".html", ".htm"]);
}
