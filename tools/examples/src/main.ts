import { Argument, Command } from "commander";

/** Each example returns its findings by name. */
const EXAMPLES: Record<string, () => Promise<{ run(): Promise<Record<string, number>> }>> = {
  "affine-graffiti": () => import("./affine-graffiti"),
  "hog-digits": () => import("./hog-digits"),
  "match-graffiti": () => import("./match-graffiti"),
  "vocabulary-digits": () => import("./vocabulary-digits"),
};

await new Command("example")
  .description("Runs a whole job on the evaluation data of Debian's opencv-doc.")
  .addArgument(new Argument("<name>").choices(Object.keys(EXAMPLES)))
  .action(async (name: string) => {
    const findings = await (await EXAMPLES[name]()).run();
    for (const [label, value] of Object.entries(findings)) console.log(`${label}: ${value}`);
  })
  .parseAsync();
