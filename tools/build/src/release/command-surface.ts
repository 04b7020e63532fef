// What a command's help promises, as one fact a line.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Package } from "../workspace";

/** The entries under a heading of the help, each as its term and its description. */
function section(help: string, heading: string): [term: string, description: string][] {
  const body = new RegExp(`^${heading}:\\n((?:  .*\\n)+)`, "m").exec(help)?.[1] ?? "";
  return body
    .split(/\n(?= {2}\S)/)
    .filter(Boolean)
    .map((entry) => {
      const [term, ...description] = entry.trim().split(/\s{2,}/);
      return [term, description.join(" ")];
    });
}

function flagFacts(command: string, term: string, description: string): string[] {
  const value = /[<[]/.exec(term)?.[0];
  const form = value === "<" ? "needs a value" : value ? "may have a value" : "is a switch";
  const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(description)?.[1].match(/"[^"]*"/g);
  const fallback = /default: ("[^"]*"|[-\d.]+|\[.*?\])\)/.exec(description)?.[1];
  return (term.replace(/[<[].*/, "").match(/-[\w-]+/g) ?? []).flatMap((flag) => [
    `${command} ${flag} ${form}`,
    ...(choices ? [`${command} ${flag} takes {${choices.sort()}}`] : []),
    ...(fallback ? [`${command} ${flag} defaults to ${fallback}`] : []),
  ]);
}

export function commandSurface({ folder, manifest }: Package): string[] {
  return Object.entries(manifest.bin ?? {}).flatMap(([name, script]) => {
    const describe = (words: string[]): string[] => {
      const help = execFileSync(process.execPath, [join(folder, script), ...words, "--help"], {
        encoding: "utf8",
      });
      const command = [name, ...words].join(" ");
      const operands = /^Usage: .*/m.exec(help)?.[0].match(/<[^>]*>/g) ?? [];
      const subcommands = ["Commands", "Jobs", "Algorithms"]
        .flatMap((heading) => section(help, heading))
        .map(([term]) => term.split(/[ |]/)[0]);
      return [
        `${command} needs {${operands.map((_, index) => index)}}`,
        ...(operands.at(-1)?.includes("...") ? [`${command} takes any number of files`] : []),
        ...section(help, "Options").flatMap(([term, description]) => flagFacts(command, term, description)),
        ...subcommands.filter((word) => word !== "help").flatMap((word) => describe([...words, word])),
      ];
    };
    return describe([]);
  });
}
