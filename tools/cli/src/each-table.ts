import { counted, shapedFor, type Table } from "@vl/node/internal";
import { readTable, type TableFlags } from "./arrays/read";
import { eachFile } from "./failure";
import { type Output, type OutputFlags, Outputs } from "./io/outputs";
import { baseName, checkPattern } from "./io/patterns";
import { report, wrote } from "./report";

/** What a subcommand made of its vectors. */
export interface Findings {
  result: object;
  summary: string;
  files: Output[];
}

/** Applies a saved model to each array file in turn. `patterns` has the name that each output flag was given. */
export function eachTable(
  model: { path: string; dimension: number },
  paths: string[],
  flags: TableFlags & OutputFlags & { json?: boolean },
  patterns: Record<string, string | undefined>,
  apply: (table: Table, name: string) => Findings,
): Promise<void> {
  for (const [flag, pattern] of Object.entries(patterns)) checkPattern(flag, pattern, paths);
  const outputs = new Outputs([model.path, ...paths], flags);
  return eachFile(paths, async (file) => {
    const table = shapedFor(model.dimension, await readTable(file, flags));
    const { result, summary, files } = apply(table, baseName(file));
    await outputs.write(files);
    await report(
      flags.json,
      { file, ...result },
      `${file}: ${counted(table.rows, "vector")} ${summary}${wrote(files)}`,
    );
  });
}
