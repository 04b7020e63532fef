/** The taps of `smooth`, out to three deviations, with each step rounded by `round` as VLFeat rounds it. */
export function smoothingTaps(deviation: number, round: (value: number) => number): number[] {
  // The kernel needs three taps.
  const radius = Math.max(1, Math.ceil(3 * deviation));
  const half = [1];
  let sum = 1;
  for (let offset = 1; offset <= radius; offset++) {
    half.push(Math.exp(-((offset / deviation) ** 2) / 2));
    sum = round(sum + 2 * half[offset]);
  }
  const taps: number[] = [];
  for (let offset = -radius; offset <= radius; offset++) taps.push(round(half[Math.abs(offset)]) / sum);
  return taps;
}
