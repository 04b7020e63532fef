// Superpixels against a person's regions, as Stutz et al. (2018) score them.

export interface LabelImage {
  labels: ArrayLike<number>;
  width: number;
  height: number;
}

/** Whether each pixel has a 4-neighbour with another label. */
function boundaryOf({ labels, width }: LabelImage): Uint8Array {
  const boundary = new Uint8Array(labels.length);
  for (let at = 0; at < labels.length; at++) {
    if (at % width > 0 && labels[at] !== labels[at - 1]) boundary.fill(1, at - 1, at + 1);
    if (at >= width && labels[at] !== labels[at - width]) boundary[at] = boundary[at - width] = 1;
  }
  return boundary;
}

/** The share of the true boundary's pixels that have one of the segments' in their 3 × 3 window. */
export function boundaryRecall(segments: LabelImage, truth: LabelImage): number {
  const { width, height } = truth;
  const ours = boundaryOf(segments);
  const theirs = boundaryOf(truth);
  const isNear = (x: number, y: number): boolean => {
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++)
      for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++)
        if (ours[row * width + column]) return true;
    return false;
  };
  let total = 0;
  let recalled = 0;
  for (let at = 0; at < theirs.length; at++) {
    total += theirs[at];
    if (theirs[at] && isNear(at % width, Math.floor(at / width))) recalled++;
  }
  return recalled / total;
}

/** Σ min(|S ∩ G|, |S ∖ G|) over segments S and true regions G, as a share of all pixels. */
export function undersegmentationError({ labels }: LabelImage, truth: LabelImage): number {
  const overlaps: number[][] = [];
  for (let at = 0; at < labels.length; at++) {
    overlaps[labels[at]] ??= [];
    const ofSegment = overlaps[labels[at]];
    ofSegment[truth.labels[at]] = (ofSegment[truth.labels[at]] ?? 0) + 1;
  }
  let error = 0;
  for (const ofSegment of overlaps.filter(Boolean)) {
    const area = ofSegment.reduce((sum, overlap) => sum + overlap, 0);
    error += ofSegment.reduce((sum, overlap) => sum + Math.min(overlap, area - overlap), 0);
  }
  return error / labels.length;
}
