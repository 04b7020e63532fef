// The "--frames[=SPEC]" options of VLFeat's commands, where SPEC is [PROTOCOL://][PATTERN].
import { type Command, InvalidArgumentError, Option } from "commander";
import { OutputOption } from "../io/output-option";

export interface FileSpec {
  pattern: string;
  binary: boolean;
}

export const ARRAY_FORMATS: string[] = [".npy", ".csv", ".json"];
/** Of the flags that write other formats than those. */
const FORMATS: Record<string, string[]> = {
  "--meta": [".csv", ".json"],
  "--gss": [".pgm", ...ARRAY_FORMATS],
};

export function parseFileSpec(text: string, current: FileSpec, allowBinary = true): FileSpec {
  const split = text.indexOf("://");
  if (split < 0) return { ...current, pattern: text || current.pattern };
  const protocol = text.slice(0, split);
  const binary = !"ascii".startsWith(protocol);
  if (binary && !(allowBinary && "bin".startsWith(protocol))) {
    throw new InvalidArgumentError(`The protocol must be ${allowBinary ? "ascii or bin" : "ascii"}.`);
  }
  return { binary, pattern: text.slice(split + 3) || current.pattern };
}

export function fileSpecOption(
  flag: string,
  description: string,
  pattern: string,
  allowBinary = true,
): Option {
  const words = [`${flag} [spec]`, `${description} (default name: ${pattern})`] as const;
  const option = flag.startsWith("--read-")
    ? new Option(...words)
    : new OutputOption(...words, "text").writing(FORMATS[flag] ?? ARRAY_FORMATS);
  option.flags = `${flag}[=SPEC]`;
  return option.argParser<FileSpec>((text, current) =>
    parseFileSpec(text, current ?? { pattern, binary: false }, allowBinary),
  );
}

/** A SPEC must be attached with "=", but commander would take the next word for it, so this attaches an empty one. */
export function attachEmptySpecs(program: Command, words: readonly string[]): string[] {
  const options = program.commands.find((command) => command.name() === words[0])?.options ?? [];
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const takesSpec = (word: string): boolean => options.some((option) => option.flags === `${word}[=SPEC]`);
  return words.map((word, index) => (index < end && takesSpec(word) ? `${word}=` : word));
}

export const FILE_SPEC_HELP = `SPEC is [ascii://|bin://][PATTERN], attached with "=". In a PATTERN and in --draw,
each % stands for the input's name without its folder and extension. A name that
ends in .npy, .csv or .json gives that format, and - is stdout.`;
