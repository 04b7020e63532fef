import { tic } from "@vl/core";
import { counted } from "@vl/node/internal";
import { groupsOf } from "@vl/photo-index/internal";
import { canvasOf } from "../draw/canvas";
import { warn } from "../failure";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, report, wrote } from "../report";
import { budgetOf, type SpreadFlags } from "../tasks/spread";
import { printable } from "../terminal";
import { withStore, workFor } from "./open";
import { thumbnailOf } from "./thumbnail";

export interface GroupsFlags extends OutputFlags, SpreadFlags {
  html?: string;
  json?: boolean;
}

const THUMBNAIL_SIDE = 240;
const HEAD = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Photos that show the same thing</title>
<style>
body { font: 14px system-ui, sans-serif; margin: 2em; color-scheme: light dark }
section { display: flex; flex-wrap: wrap; gap: 1em; align-items: end }
figure { margin: 0; width: ${THUMBNAIL_SIDE}px; overflow-wrap: anywhere }
</style>
<h1>Photos that show the same thing</h1>
`;

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

async function figureOf(path: string): Promise<string> {
  const thumbnail = await thumbnailOf(path, THUMBNAIL_SIDE);
  const jpeg = thumbnail && (await canvasOf(thumbnail).jpeg().toBuffer());
  const image = jpeg ? `<img alt="" src="data:image/jpeg;base64,${jpeg.toString("base64")}">` : "";
  return `<figure>${image}<figcaption>${escaped(path)}</figcaption></figure>\n`;
}

/** One page that holds its own pictures. */
async function contactSheet(found: string[][]): Promise<string[]> {
  const parts = [HEAD, found.length === 0 ? "<p>There are none.</p>\n" : ""];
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
