import { Command } from "commander";
import { version } from "../package.json";
import { JOBS, SUBCOMMANDS } from "./subcommands";

const EXAMPLES = `
Examples:
  vl align snapshot.jpg form.jpg -o aligned.png
  vl segment photo.jpg --count 1000 --draw segments.png

Each subcommand has its own --help.`;

/** The program with the subcommand that `firstWord` names, or with all of them if it names none. */
export async function makeProgram(firstWord = ""): Promise<Command> {
  const program = new Command("vl")
    .description("Computer vision on image and array files, with VLFeat's algorithms")
    .version(version)
    .enablePositionalOptions()
    .addHelpText("after", EXAMPLES);
  for (const name of Object.hasOwn(SUBCOMMANDS, firstWord) ? [firstWord] : Object.keys(SUBCOMMANDS)) {
    const subcommand = await SUBCOMMANDS[name]();
    program.addCommand(subcommand.helpGroup(name in JOBS ? "Jobs:" : "Algorithms:"));
  }
  return program.commandsGroup("Help:").helpCommand("help [command]", "show the help of a subcommand");
}
