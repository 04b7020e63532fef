import type { Box, Detection } from "./types";

function sharedArea(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  return width > 0 ? width * Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y)) : 0;
}

/** The intersection of two boxes, as a share of their union (IoU) and of each box. */
export function boxOverlap(a: Box, b: Box): { union: number; first: number; second: number } {
  const shared = sharedArea(a, b);
  const first = a.width * a.height;
  const second = b.width * b.height;
  return { union: shared / (first + second - shared), first: shared / first, second: shared / second };
}

/** Keeps each of `ranked` that no better one overlaps too much. A grid of buckets keeps the work near linear. */
export function suppress(ranked: Detection[], maxOverlap: number): Detection[] {
  if (maxOverlap >= 1) return ranked;
  const maxInside = (1 + maxOverlap) / 2;
  const side = ranked.reduce((least, box) => Math.min(least, 2 * Math.max(box.width, box.height)), Infinity);
  const buckets = new Map<number, Box[]>();
  const someBucket = (box: Box, test: (key: number) => unknown): boolean => {
    for (let row = Math.floor(box.y / side); row * side < box.y + box.height; row++) {
      for (let column = Math.floor(box.x / side); column * side < box.x + box.width; column++)
        if (test(row * 32768 + column)) return true;
    }
    return false;
  };
  return ranked.filter((box) => {
    const hides = (better: Box): boolean => {
      const { union, first, second } = boxOverlap(box, better);
      return union > maxOverlap || first > maxInside || second > maxInside;
    };
    if (someBucket(box, (key) => buckets.get(key)?.some(hides))) return false;
    someBucket(box, (key) => {
      if (!buckets.get(key)?.push(box)) buckets.set(key, [box]);
    });
    return true;
  });
}
