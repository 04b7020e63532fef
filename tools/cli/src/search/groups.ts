import { tic } from "@vl/core";
import { groupPhotos } from "@vl/jobs";
import { counted } from "@vl/node/internal";
import { canvasOf } from "../draw/canvas";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, report, wrote } from "../report";
import { printable } from "../terminal";
import { openStore, type StoredPhoto } from "./store";
import { thumbnailOf } from "./thumbnail";

export interface GroupsFlags extends OutputFlags {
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

export async function groups(index: string, flags: GroupsFlags): Promise<void> {
  const toc = tic();
  const store = await openStore(index);
  const { collection, photos } = await store.read();
  const outputs = new Outputs([index, ...photos.keys()], flags);
  await outputs.check([flags.html]);
  const found = await withProgress("Groups", (onProgress) =>
    groupPhotos(collection, {
      onProgress,
      featuresOf: (id) => store.featuresOf(photos.get(id) as StoredPhoto),
    }),
  );
  const files = flags.html === undefined ? [] : [{ path: flags.html, contents: await contactSheet(found) }];
  await outputs.write(files);
  await report(
    flags.json,
    { groups: found },
    `${index}: ${counted(found.length, "group")} among ${counted(photos.size, "photo")}, in ${duration(toc())}${wrote(files)}`,
    ...found.flatMap((paths, number) => [`Group ${number + 1}:`, ...paths.map((path) => `  ${path}`)]),
  );
}
