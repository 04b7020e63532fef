#!/usr/bin/env node
import { setMemoryLimit } from "@vl/core";
import { Command } from "commander";
import { version } from "../package.json";
import { aibCommand } from "./commands/aib";
import { dsiftCommand } from "./commands/dsift";
import { hikmeansCommand } from "./commands/hikmeans";
import { hogCommand } from "./commands/hog";
import { ikmeansCommand } from "./commands/ikmeans";
import { kdtreeCommand } from "./commands/kdtree";
import { matchCommand } from "./commands/match";
import { mserCommand } from "./commands/mser";
import { quickshiftCommand } from "./commands/quickshift";
import { siftCommand } from "./commands/sift";
import { reportFailure } from "./failure";
import { attachEmptySpecs } from "./vlfeat/file-spec";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const program: Command = new Command("vl")
  .description("VLFeat's computer-vision algorithms on image and array files")
  .version(version)
  .enablePositionalOptions()
  .addHelpText("after", "\nExample:\n  vl mser photo.jpg --draw regions.png")
  .addCommand(mserCommand())
  .addCommand(hogCommand())
  .addCommand(ikmeansCommand())
  .addCommand(hikmeansCommand())
  .addCommand(aibCommand())
  .addCommand(siftCommand())
  .addCommand(dsiftCommand())
  .addCommand(matchCommand())
  .addCommand(kdtreeCommand())
  .addCommand(quickshiftCommand());

// The process has nothing else to hold, and its user no way to raise the limit.
setMemoryLimit(Infinity);

const words: string[] = process.argv.slice(2);
try {
  if (words.length === 0) program.outputHelp();
  else await program.parseAsync(attachEmptySpecs(program, words), { from: "user" });
} catch (error) {
  reportFailure(error);
}
