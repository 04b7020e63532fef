import { join } from "node:path";
import { resize } from "@vl/core/image";
import { noiseImage, scratchFolder } from "@vl/fixtures";
import { openPhotoIndex } from "@vl/photo-index";
import { onTestFinished } from "vitest";

/** Blurred noise: as many unrelated photos as a test needs. */
export const texture = (seed) => resize(noiseImage(30, 24, seed), { width: 120, height: 96 });

export const textures = (first, end) =>
  Array.from({ length: end - first }, (_, at) => ({ id: `photo-${first + at}`, image: texture(first + at) }));

export const found = async (index, image) =>
  (await index.search(image, { thorough: false })).filter(({ verified }) => verified).map(({ id }) => id);

export async function opened(location = join(scratchFolder(), "x.db"), create = true) {
  const warnings = [];
  const index = await openPhotoIndex(location, { create, onWarning: (message) => warnings.push(message) });
  onTestFinished(() => index.close());
  return { index, warnings, path: location };
}

export const ODD_IDS = [
  "",
  "a'); DROP TABLE photos; --",
  "back\\slash\n\t",
  "nul\0here",
  "\ud800 alone",
  "\uffff0041",
  "007",
  "1e3",
  "../é",
];
