// The part of the suite "jobs" that runs in Chromium.
import { readImage } from "@vl/browser";
import { longestBlockOf, measureResponsiveness, type Responsiveness } from "./responsiveness";

export interface PageFigures {
  jobs: Responsiveness[];
  /** The longest block while reading the large photo, by the kind of source. */
  reading: Record<string, number>;
}

export async function measurePage(): Promise<PageFigures> {
  const [first, second, other] = await Promise.all(
    ["/first", "/second", "/other"].map((url) => readImage(url)),
  );
  const file = await (await fetch("/large")).blob();
  const img = Object.assign(new Image(), { src: "/large" });
  const reading = {
    file: await longestBlockOf(() => readImage(file, { maxSide: 1600 })),
    img: await longestBlockOf(() => readImage(img, { maxSide: 1600 })),
  };
  return { reading, jobs: await measureResponsiveness(first, second, other) };
}
