import { readTable, type TableFlags } from "./arrays/read";
import type { Table } from "./arrays/table";
import { eachFile } from "./failure";
import { type Output, Outputs } from "./io/outputs";
import { checkPattern } from "./io/patterns";
import { counted, report, wrote } from "./report";

/** What a subcommand made of its vectors. */
export interface Findings {
  result: object;
  summary: string;
  files: Output[];
}

/** Applies a saved model to each array file in turn. `patterns` has the name that each output flag was given. */
export function eachTable(
  modelPath: string,
  paths: string[],
  flags: TableFlags & { json?: boolean },
  patterns: Record<string, string | undefined>,
  apply: (table: Table, file: string) => Findings,
): Promise<void> {
  for (const [flag, pattern] of Object.entries(patterns)) checkPattern(flag, pattern, paths);
  const outputs = new Outputs([modelPath, ...paths]);
  return eachFile(paths, async (file) => {
    const table = await readTable(file, flags);
    const { result, summary, files } = apply(table, file);
    await outputs.write(files);
    report(
      flags.json,
      { file, ...result },
      `${file}: ${counted(table.rows, "vector")} ${summary}${wrote(files)}`,
    );
  });
}
