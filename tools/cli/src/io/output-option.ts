import type { Table } from "@vl/node/internal";
import { Option } from "commander";

/** A flag that names a file to write. */
export class OutputOption extends Option {
  readonly holds: "picture" | "array" | "model" | "text";
  /** Tells this flag's own earlier output from an input that has as many columns. */
  isOwn?: (table: Table, flags: Record<string, unknown>) => boolean;

  constructor(flags: string, description: string, holds: OutputOption["holds"]) {
    super(flags, description);
    this.holds = holds;
  }

  knownBy(isOwn: OutputOption["isOwn"]): this {
    this.isOwn = isOwn;
    return this;
  }
}

export function modelOption(description: string): OutputOption {
  return new OutputOption("-o, --output <model>", description, "model");
}
