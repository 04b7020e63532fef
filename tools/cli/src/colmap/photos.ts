// COLMAP's list of matches ends a name at its first space, and it drops every match after a photo that it cannot
// read. So such photos go into a folder of links and copies.
import { copyFile, lstat, mkdir, rm, symlink } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { about, formatOf, readHead, sharp, toBytes } from "@vl/node/internal";
import { readPicture } from "../images/read";
import { imageOutput } from "../images/write";
import type { Outputs } from "../io/outputs";

export interface Photo {
  path: string;
  /** As COLMAP knows it. */
  name: string;
  /** Whether COLMAP gets an 8-bit PNG copy of it. */
  isConverted: boolean;
}

/** Which other files COLMAP reads depends on how it was built. */
async function isReadByColmap(path: string): Promise<boolean> {
  const head = await readHead(path, 64);
  const format = formatOf(head);
  if (format === "bmp") return [8, 24].includes(head[28]);
  if (format === "netpbm") return /^P[2356](\s|#.*)+\d+\s+\d+\s+255\s/.test(head.toString("latin1"));
  const metadata = await sharp(path, { limitInputPixels: false })
    .metadata()
    .catch(() => undefined);
  if (metadata?.depth !== "uchar" || !["srgb", "b-w"].includes(metadata.space)) return false;
  return (
    ["jpeg", "png"].includes(metadata.format) ||
    (metadata.format === "tiff" && [1, 3].includes(metadata.channels))
  );
}

export async function photosOf(
  folder: string,
  paths: string[],
): Promise<{ photos: Photo[]; needFolder: boolean }> {
  const names = paths.map((path) => relative(folder, path).replaceAll(sep, "/"));
  const taken = new Set(names);
  const photos: Photo[] = [];
  for (const [index, path] of paths.entries()) {
    // One that cannot be read at all fails later, with its cause.
    const isConverted = !(await isReadByColmap(path).catch(() => true));
    let name = names[index].replace(/\s/g, "_") + (isConverted ? ".png" : "");
    while (name !== names[index] && taken.has(name)) name = name.replace(/\.[^.]*$/, "_$&");
    taken.add(name);
    photos.push({ path, name, isConverted });
  }
  return { photos, needFolder: photos.some(({ name }, index) => name !== names[index]) };
}

/** A copy, where links are not allowed. */
async function linkTo(path: string, link: string): Promise<void> {
  await symlink(resolve(path), link).catch(async (error) => {
    if (error.code !== "EEXIST") return copyFile(path, link);
    if (!(await lstat(link)).isSymbolicLink()) throw new Error(`${link} is in the way of a link to ${path}`);
    await rm(link);
    await symlink(resolve(path), link);
  });
}

async function convert(path: string, copy: string, outputs: Outputs): Promise<void> {
  // Its notes were given when its features were found.
  const picture = await about(path, () => readPicture(path, { isAsStored: true }, () => {}));
  // Writing would follow a link from an earlier run to somebody's photo.
  if ((await lstat(copy).catch(() => undefined))?.isSymbolicLink()) await rm(copy);
  await outputs.write([await imageOutput(copy, toBytes(picture))]);
}

/** Puts each photo into `folder` under its name. */
export async function gatherPhotos(folder: string, photos: Photo[], outputs: Outputs): Promise<void> {
  for (const { path, name, isConverted } of photos) {
    const target = join(folder, name);
    await mkdir(dirname(target), { recursive: true });
    await (isConverted ? convert(path, target, outputs) : linkTo(path, target));
  }
}
