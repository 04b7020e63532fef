/// <reference types="vite/client" />
// Where pictures come from: samples, files and the camera.
import astronaut from "../../../photos/astronaut.png";
import cameraman from "../../../photos/camera.png";
import cat from "../../../photos/chelsea.png";
import coffee from "../../../photos/coffee.png";
import text from "../../../photos/text.png";

export type Source = ImageBitmap | HTMLVideoElement;

export const SAMPLES: Record<string, string> = {
  Coffee: coffee,
  Cat: cat,
  Astronaut: astronaut,
  Cameraman: cameraman,
  Text: text,
};

export async function loadSample(name: string): Promise<Source> {
  return createImageBitmap(await (await fetch(SAMPLES[name])).blob());
}

export function loadFile(file: File): Promise<Source> {
  return createImageBitmap(file).catch(() => {
    throw new Error(
      `“${file.name}” is not an image that this browser can open. Try a JPEG, PNG or WebP file.`,
    );
  });
}

export async function openCamera(): Promise<Source> {
  const video = document.createElement("video");
  try {
    video.srcObject = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
  } catch {
    throw new Error("No camera is available. It needs your permission, and a page on HTTPS or localhost.");
  }
  video.muted = true;
  video.playsInline = true;
  await video.play();
  return video;
}

/** Turns the camera off, if that is the source. */
export function stop(source: Source | undefined): void {
  if (source instanceof HTMLVideoElement)
    for (const track of (source.srcObject as MediaStream).getTracks()) track.stop();
}

/** The source as it is now, shrunk so that no side is longer than `longest`. */
export function snapshot(source: Source, longest: number): Promise<ImageBitmap> {
  const [width, height] =
    source instanceof HTMLVideoElement
      ? [source.videoWidth, source.videoHeight]
      : [source.width, source.height];
  const shrunk = (side: number): number =>
    Math.max(1, Math.round(side * Math.min(1, longest / Math.max(width, height))));
  return createImageBitmap(source, {
    resizeWidth: shrunk(width),
    resizeHeight: shrunk(height),
    resizeQuality: "medium",
  });
}
