import type { Package } from "../workspace";
import { commandSurface } from "./command-surface";
import { librarySurface } from "./library-surface";

export function surfaceOf(shipped: Package): string[] {
  return [...new Set(shipped.manifest.bin ? commandSurface(shipped) : librarySurface(shipped))].sort();
}

/** Splits a fact such as `sift(1).levels takes {number,undefined}` into its subject and its set. */
function parse(fact: string): { subject: string; members: string[] } {
  const [, subject = fact, members = ""] = /^(.* (?:takes|gives|needs)) \{(.*)\}$/.exec(fact) ?? [];
  return { subject, members: members.split(",").filter(Boolean) };
}

/** The released facts that no longer hold. An input may take more or need less, and a result may give less. */
export function brokenFacts(released: string[], current: string[]): string[] {
  const sets = new Map<string, string[][]>();
  for (const { subject, members } of current.map(parse))
    sets.set(subject, [...(sets.get(subject) ?? []), members]);
  const isWithin = (part: string[], whole: string[]): boolean =>
    part.every((member) => whole.includes(member));
  return released.filter((fact) => {
    const { subject, members } = parse(fact);
    return !sets
      .get(subject)
      ?.some((now) => (subject.endsWith("takes") ? isWithin(members, now) : isWithin(now, members)));
  });
}
