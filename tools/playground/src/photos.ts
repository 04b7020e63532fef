// Photos from files and from the camera.

export interface Photo<Picture = ImageBitmap | HTMLVideoElement> {
  /** Shared by copies of a photo at other sizes. */
  id: string;
  name: string;
  picture: Picture;
  isSample?: boolean;
  /** Says what the page did to make it. */
  note?: string;
}

export type Still = Photo<ImageBitmap>;

/** The largest working size that the page offers. */
export const LARGEST_SIDE = 4096;

let photoCount = 0;

export function isLive(photo: Photo | undefined): photo is Photo<HTMLVideoElement> {
  return photo?.picture instanceof HTMLVideoElement;
}

async function loadFile(file: File): Promise<Still> {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(
      `“${file.name}” is not an image that this browser can open. Try a JPEG, PNG or WebP file.`,
    );
  });
  return { id: `${++photoCount}`, name: file.name, picture };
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
      const whole = await loadFile(file);
      const photo = await shrunk(whole, longest);
      if (photo.picture !== whole.picture) whole.picture.close();
      photos.push(photo);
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
  return { id: `${++photoCount}`, name: "Camera", picture: video };
}

export function closeCamera(photo: Photo | undefined): void {
  if (isLive(photo)) for (const track of (photo.picture.srcObject as MediaStream).getTracks()) track.stop();
}

/** The photo as it is now, with no side longer than `longest`. */
export async function shrunk(photo: Photo, longest: number): Promise<Still> {
  const { picture } = photo;
  const [width, height] =
    picture instanceof HTMLVideoElement
      ? [picture.videoWidth, picture.videoHeight]
      : [picture.width, picture.height];
  const scale = Math.min(1, longest / Math.max(width, height));
  if (scale === 1 && picture instanceof ImageBitmap) return { ...photo, picture };
  const [resizeWidth, resizeHeight] = [width, height].map((side) => Math.max(1, Math.round(side * scale)));
  return {
    ...photo,
    picture: await createImageBitmap(picture, { resizeWidth, resizeHeight, resizeQuality: "medium" }),
  };
}
