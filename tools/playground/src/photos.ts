// Photos from files and from the camera.

import { type DecodedImage, type ImageSource, readImage } from "@vl/browser";

export interface Photo {
  /** Shared by copies of a photo at other sizes. */
  id: string;
  name: string;
  source: ImageSource;
  isSample?: boolean;
}

/** A photo with its pixels at some size. */
export interface Still extends Photo {
  picture: DecodedImage;
}

let photoCount = 0;

export function isLive(photo: Photo | undefined): photo is Photo & { source: HTMLVideoElement } {
  return photo?.source instanceof HTMLVideoElement;
}

/** Opens one file at a time, so that only one is ever held at its full size. */
export async function loadFiles(
  files: File[],
  longest: number,
  signal: AbortSignal,
  advance: (done: number) => void,
): Promise<{ photos: Still[]; problem?: string }> {
  const photos: Still[] = [];
  const problems: string[] = [];
  for (const [done, file] of files.entries()) {
    if (signal.aborted) break;
    if (done > 0) advance(done);
    try {
      photos.push(await shrunk({ id: `${++photoCount}`, name: file.name, source: file }, longest));
    } catch (error) {
      problems.push((error as Error).message);
    }
  }
  const more = problems.length > 1 ? ` In all, ${problems.length} files were left out.` : "";
  return { photos, problem: problems[0] && problems[0] + more };
}

export async function openCamera(): Promise<Photo> {
  const video = document.createElement("video");
  try {
    video.srcObject = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
  } catch {
    throw new Error("No camera is available. It needs your permission, and a page on HTTPS or localhost.");
  }
  video.muted = true;
  video.playsInline = true;
  await video.play();
  return { id: `${++photoCount}`, name: "Camera", source: video };
}

export function closeCamera(photo: Photo | undefined): void {
  if (isLive(photo)) for (const track of (photo.source.srcObject as MediaStream).getTracks()) track.stop();
}

/** The photo as it is now, with no side longer than `longest`. A frame of the camera is a photo of its own. */
export async function shrunk(photo: Photo, longest: number): Promise<Still> {
  const picture = await readImage(photo.source, { maxSide: longest });
  return {
    ...photo,
    picture,
    source: isLive(photo) ? new ImageData(picture.data, picture.width) : photo.source,
  };
}
