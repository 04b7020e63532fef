import { descriptorOf } from "@vl/node/internal";

const MAX_NAME_BYTES = 1023;

/** What follows the last slash or backslash, without its last extension. */
export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, "").replace(/\.[^.]*$/s, "");
}

/** Replaces each % with an input's name. */
export function expandPattern(pattern: string, inputName: string): string {
  const name = pattern.split("%").join(inputName);
  if (Buffer.byteLength(name) > MAX_NAME_BYTES)
    throw new Error(`an output name is longer than ${MAX_NAME_BYTES} bytes`);
  return name;
}

/** Refuses a name under which each input would overwrite the result of the one before. */
export function checkPattern(flag: string, pattern: string | undefined, inputs: readonly unknown[]): void {
  if (pattern === undefined || inputs.length < 2 || pattern.includes("%")) return;
  if (flag !== "--draw" && descriptorOf(pattern) !== undefined) return;
  const example = pattern.replace(/[^/\\]*$/, (name) => `%-${name}`);
  throw new Error(`with several inputs, ${flag} needs a % for each one's name, as in ${flag} ${example}`);
}
