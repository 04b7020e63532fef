import { setMemoryLimit } from "@vl/core";
import { causeOf } from "@vl/node/internal";
import { reportFailure } from "./failure";
import { guardOutputs } from "./guard/guard";
import { makeProgram } from "./program";
import { attachEmptySpecs } from "./vlfeat/file-spec";

// A write that is waited for reports its own failure. This hears the rest, such as that of the help.
let lostOutput: unknown;
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") lostOutput = error;
});
process.stderr.on("error", () => {});
process.on("beforeExit", () => {
  if (lostOutput && !process.exitCode) reportFailure(`cannot print: ${causeOf(lostOutput)}`);
});

async function run(given: string[]): Promise<void> {
  // The process has nothing else to hold, and its user no way to raise the limit.
  setMemoryLimit(Infinity);
  const program = await makeProgram(given[0]);
  const words = attachEmptySpecs(program, given);
  guardOutputs(program, words);
  if (words.length === 0) program.outputHelp();
  else await program.parseAsync(words, { from: "user" });
}

run(process.argv.slice(2)).catch(reportFailure);
