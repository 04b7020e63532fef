// Pages that hold their own pictures, and run nothing.
import { canvasOf } from "./draw/canvas";
import { thumbnailOf } from "./images/thumbnail";
import { escaped } from "./terminal";

const THUMBNAIL_SIDE = 240;

export function pageHead(title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title>
<style>
body { font: 14px system-ui, sans-serif; margin: 2em; color-scheme: light dark }
section { display: flex; flex-wrap: wrap; gap: 1em; align-items: end }
figure { margin: 0; width: ${THUMBNAIL_SIDE}px; overflow-wrap: anywhere }
</style>
<h1>${title}</h1>
`;
}

/** A photo, with its path and any further lines of text under it. */
export async function figureOf(path: string, ...lines: string[]): Promise<string> {
  const thumbnail = await thumbnailOf(path, THUMBNAIL_SIDE);
  const jpeg = thumbnail && (await canvasOf(thumbnail).jpeg().toBuffer());
  const image = jpeg ? `<img alt="" src="data:image/jpeg;base64,${jpeg.toString("base64")}">` : "";
  return `<figure>${image}<figcaption>${[path, ...lines].map(escaped).join("<br>")}</figcaption></figure>\n`;
}
