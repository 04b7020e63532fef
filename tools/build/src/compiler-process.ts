// Compiles the kernels named in its argument. Loading and warming the compiler costs more than a kernel does.
import { main, type Transform } from "assemblyscript/asc";

const MARKED_APART = /@apart\s*\*\/\s*(?:export )?function (\w+)/g;

/**
 * Stops the optimiser from inlining a function whose comment ends in `@apart`. An engine optimises whole
 * functions, and only for their next call, so a loop inlined into a long-running caller stays slow for longer.
 */
class KeepApart {
  declare program: Transform["program"];
  declare binaryen: Transform["binaryen"];

  afterCompile(module: { runPasses(passes: string[]): void }): void {
    for (const { internalPath, text } of this.program.sources) {
      for (const [, name] of text.matchAll(MARKED_APART)) {
        for (const pattern of [`${internalPath}/${name}`, `${internalPath}/${name}<*`]) {
          this.binaryen.setPassArgument("no-inline", pattern);
          module.runPasses(["no-inline"]);
        }
      }
    }
  }
}

const commands: string[][] = JSON.parse(process.argv[1]);
for (const words of commands) {
  const { error, stderr } = await main(words, { transforms: [KeepApart as never] });
  if (!error && stderr.toString() === "") continue;
  console.error(`${words[0]} in ${words[2]} does not compile cleanly:\n${stderr.toString()}`);
  process.exit(1);
}
