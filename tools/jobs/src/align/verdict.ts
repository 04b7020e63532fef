// What the probes of an overlap say about a model.
import type { Point } from "./points";
import { type Bounds, boundsOf } from "./regions";

/** A place in the overlap at which the two images were compared. */
export interface Probe extends Point {
  /** How many of the two images have texture there. */
  textures: number;
  agrees: boolean;
  /** From 0 to 1: how far it agrees in a way that pins the model down in both directions. */
  evidence: number;
}

// A border, an aperture or a caption lies in this share of the overlap's width or height, on each side.
const RIM = 0.2;
/** A part of the overlap supports a model if its probes have this much evidence on average. */
const SUPPORTING_EVIDENCE = 0.12;
// Texture in one image alone may be a disagreement, or the other may be overexposed or see no contrast there.
const ONE_SIDED_WEIGHT = 0.3;
const BLOCKS = 4;
const LEAST_BLOCKS_SHARE = 0.65;
// A part with texture in less than this share of it says nothing.
const LEAST_TEXTURED_SHARE = 0.1;

function textured(probes: Probe[]): Probe[] {
  return probes.filter(({ textures }) => textures > 0);
}

function countInBoth(probes: Probe[]): number {
  return probes.filter(({ textures }) => textures === 2).length;
}

function totalEvidence(probes: Probe[]): number {
  return probes.reduce((sum, { evidence }) => sum + evidence, 0);
}

export function agreementOf(probes: Probe[]): number {
  return probes.filter(({ agrees }) => agrees).length / Math.max(1, countInBoth(probes));
}

/** More evidence than unrelated images give, even after a model has been fitted to them. Few probes agree by chance more easily. */
export function chanceEvidence(probes: Probe[]): number {
  const inBoth = countInBoth(probes);
  const count = inBoth + ONE_SIDED_WEIGHT * (textured(probes).length - inBoth);
  return 0.09 * count + 2.2 * Math.sqrt(count) + 1;
}

/** The evidence as a multiple of `chanceEvidence`. It is about 5 for two copies of a photo. */
export function strengthOf(probes: Probe[]): number {
  return totalEvidence(probes) / chanceEvidence(probes);
}

export function isInterior(point: Point, { x, y, width, height }: Bounds): boolean {
  const isCentral = (offset: number, side: number): boolean =>
    offset >= RIM * side && offset <= (1 - RIM) * side;
  return isCentral(point.x - x, width) && isCentral(point.y - y, height);
}

function isBlank(probes: Probe[]): boolean {
  return textured(probes).length <= LEAST_TEXTURED_SHARE * probes.length;
}

function supports(probes: Probe[]): boolean {
  return totalEvidence(probes) >= SUPPORTING_EVIDENCE * textured(probes).length;
}

/** Whether the model explains more than the overlap's rim. */
export function holdsInInterior(probes: Probe[]): boolean {
  const bounds = boundsOf(probes);
  const interior = probes.filter((probe) => isInterior(probe, bounds));
  return isBlank(interior) || supports(interior);
}

/** Whether it explains something in most parts of the overlap, which a logo or a watermark does not. */
export function holdsAllOver(probes: Probe[]): boolean {
  const { x, y, width, height } = boundsOf(probes);
  const blocks = Array.from({ length: BLOCKS * BLOCKS }, (): Probe[] => []);
  for (const probe of probes) {
    const column = Math.floor((BLOCKS * (probe.x - x)) / (width + 1));
    const row = Math.floor((BLOCKS * (probe.y - y)) / (height + 1));
    blocks[row * BLOCKS + column].push(probe);
  }
  const telling = blocks.filter((block) => !isBlank(block));
  return telling.filter(supports).length >= LEAST_BLOCKS_SHARE * telling.length;
}
