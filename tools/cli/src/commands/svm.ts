import { Command } from "commander";

export function svmCommand(): Command {
  return new Command("svm");
}
