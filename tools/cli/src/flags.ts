import { InvalidArgumentError, Option } from "commander";

type Parser = (text: string) => number;

function within(value: number, kind: string, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  throw new InvalidArgumentError(`It must be ${kind}${range}.`);
}

function parse(text: string): number {
  return text.trim() === "" ? Number.NaN : Number(text);
}

export function numberFlag(min: number, max = Infinity): Parser {
  return (text) => within(parse(text), "a number", min, max);
}

export function integerFlag(min: number, max = Infinity): Parser {
  return (text) =>
    within(Number.isInteger(parse(text)) ? parse(text) : Number.NaN, "a whole number", min, max);
}

/** As VLFeat's commands read numbers: text after a leading number is ignored. */
export function leadingNumberFlag(min: number, max = Infinity): Parser {
  return (text) => within(Number.parseFloat(text), "a number", min, max);
}

export function leadingIntegerFlag(min: number, max = Infinity): Parser {
  return (text) => Math.trunc(leadingNumberFlag(min, max)(text));
}

export function countFlag(_: string, count: number | undefined): number {
  return (count ?? 0) + 1;
}

/** Whole numbers separated by commas, as many as one of `lengths`. */
export function integerListFlag(lengths: number[], min: number): (text: string) => number[] {
  return (text) => {
    const words = text.split(",");
    if (lengths.includes(words.length)) return words.map((word) => integerFlag(min)(word));
    throw new InvalidArgumentError(`It must be ${lengths.join(" or ")} whole numbers, separated by commas.`);
  };
}

export function seedOption(): Option {
  return new Option("--seed <number>", "the seed of the random numbers")
    .argParser(integerFlag(0, 2 ** 32 - 1))
    .default(0);
}

export function workersOption(): Option {
  return new Option("--threads <count>", "the number of workers (default: one per core, up to 8)").argParser(
    integerFlag(1, 256),
  );
}
