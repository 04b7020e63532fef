import { tic } from "@vl/core";
import { counted } from "@vl/node/internal";
import { groupsOf } from "@vl/photo-index/internal";
import { warn } from "../failure";
import { figureOf, pageHead } from "../html";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, report, wrote } from "../report";
import { budgetOf, type SpreadFlags } from "../tasks/spread";
import { withStore, workFor } from "./open";

export interface GroupsFlags extends OutputFlags, SpreadFlags {
  html?: string;
  json?: boolean;
}

/** One page that holds its own pictures. */
async function contactSheet(found: string[][]): Promise<string[]> {
  const parts = [
    pageHead("Photos that show the same thing"),
    found.length === 0 ? "<p>There are none.</p>\n" : "",
  ];
  for (const [number, paths] of found.entries()) {
    parts.push(`<h2>Group ${number + 1}: ${counted(paths.length, "photo")}</h2>\n<section>\n`);
    for (const path of paths) parts.push(await figureOf(path));
    parts.push("</section>\n");
  }
  return parts;
}

export function groups(index: string, flags: GroupsFlags): Promise<void> {
  const toc = tic();
  return withStore(index, false, async (store) => {
    await store.checkWhole();
    const photos = (await store.list("")).map((photo) => store.paths.idOf(photo));
    const outputs = new Outputs([index, ...photos], flags);
    await outputs.check([flags.html]);
    const found = await withProgress("Groups", (onProgress) =>
      groupsOf(store, warn, workFor(flags, onProgress), budgetOf(flags)),
    );
    const files = flags.html === undefined ? [] : [{ path: flags.html, contents: await contactSheet(found) }];
    await outputs.write(files);
    await report(
      flags.json,
      { groups: found },
      `${index}: ${counted(found.length, "group")} among ${counted(photos.length, "photo")}, in ${duration(toc())}${wrote(files)}`,
      ...found.flatMap((paths, number) => [`Group ${number + 1}:`, ...paths.map((path) => `  ${path}`)]),
    );
  });
}
