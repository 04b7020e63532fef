import { kindOf, reject, show, VlError } from "./errors";

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    const costs = [row + 1];
    for (let column = 0; column < b.length; column++) {
      const change = a[row] === b[column] ? 0 : 1;
      costs.push(Math.min(above[column] + change, above[column + 1] + 1, costs[column] + 1));
    }
    above = costs;
  }
  return above[b.length];
}

function nearestName(name: string, names: readonly string[]): string {
  const typed = name.slice(0, 40).toLowerCase();
  const distances = names.map((candidate) => {
    const known = candidate.toLowerCase();
    // "iterations" is nearer to "maxIterations" than its edit distance says.
    const isPart =
      Math.min(typed.length, known.length) > 2 && (known.includes(typed) || typed.includes(known));
    return editDistance(typed, known) / (isPart ? 4 : 1);
  });
  return names[distances.indexOf(Math.min(...distances))];
}

/** Refuses anything but an object whose keys are all among `names`. */
export function checkOptionNames<T extends object>(
  options: T,
  names: readonly (keyof T & string)[],
  label = "options",
): void {
  if (kindOf(options) !== "Object") reject("INVALID_OPTION", label, "an object", options);
  for (const name of Object.keys(options)) {
    if ((names as readonly string[]).includes(name)) continue;
    throw new VlError(
      "INVALID_OPTION",
      `Unknown option ${show(name)}. Did you mean "${nearestName(name, names)}"? The options are ${names.join(", ")}.`,
    );
  }
}

/** Refuses the options that only the `…Async` version of the function `name` takes. */
export function checkSynchronous(name: string, options: object): void {
  for (const option of ["signal", "threads"])
    if (option in Object(options))
      throw new VlError("INVALID_OPTION", `Use ${name}Async for the option ${option}.`);
}

function describeRange(min: number, max: number): string {
  if (max < Number.MAX_SAFE_INTEGER) return ` from ${min} to ${max}`;
  return min > -Number.MAX_SAFE_INTEGER ? ` of at least ${min}` : "";
}

/** A number from `min` to `max`. It may be infinite only if `max` is. */
export function numberOption(
  name: string,
  value: unknown,
  min: number,
  max: number = Number.MAX_VALUE,
): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  const kind = max === Number.MAX_VALUE ? "a finite number" : "a number";
  return reject("INVALID_OPTION", name, kind + describeRange(min, max), value);
}

/** A whole number from `min` to `max`. It may be infinite only if `max` is. */
export function integerOption(
  name: string,
  value: unknown,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === "number" && Math.floor(value) === value && value >= min && value <= max) return value;
  return reject("INVALID_OPTION", name, `a whole number${describeRange(min, max)}`, value);
}

export function positiveOption(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  return reject("INVALID_OPTION", name, "a finite number above 0", value);
}

/** One value for both axes, or `[x, y]`. `check` is one of the functions above, with its range. */
export function pairOption(
  name: string,
  value: unknown,
  check: (name: string, value: unknown) => number,
): [x: number, y: number] {
  if (!Array.isArray(value)) return [check(name, value), value as number];
  if (value.length !== 2) reject("INVALID_OPTION", name, "[x, y]", value);
  return [check(`${name}[0]`, value[0]), check(`${name}[1]`, value[1])];
}

export function choiceOption<const T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  return reject("INVALID_OPTION", name, choices.map(show).join(" or "), value);
}

export function booleanOption(name: string, value: unknown): boolean {
  return choiceOption(name, value, [true, false]);
}

export function callbackOption<T>(name: string, value: T | undefined): T | undefined {
  if (value === undefined || typeof value === "function") return value;
  return reject("INVALID_OPTION", name, "a function", value);
}

/** Refuses two options that say the same thing in different ways. */
export function checkExclusive<T extends object>(options: T, a: keyof T & string, b: keyof T & string): void {
  if (options[a] !== undefined && options[b] !== undefined) {
    throw new VlError("INVALID_OPTION", `Give ${a} or ${b}, not both.`);
  }
}
