/** Successive multiples of this, modulo 1, spread evenly and share no period with a list of photos. */
const GOLDEN = 0.6180339887498949;

/** An even sample of a stream whose length is not known. */
export class Sample<T> {
  readonly items: T[] = [];
  private readonly ranks: number[] = [];
  private offered = 0;
  private share = 1;

  /** Makes and returns the next item, if it is one to keep. */
  offer(make: () => T): T | undefined {
    const rank = (this.offered++ * GOLDEN) % 1;
    if (rank >= this.share) return undefined;
    this.items.push(make());
    this.ranks.push(rank);
    return this.items.at(-1);
  }

  /** Keeps a fifth fewer, of those so far and of those to come. */
  thin(): void {
    this.share *= 0.8;
    let kept = 0;
    for (const [index, rank] of this.ranks.entries()) {
      if (rank >= this.share) continue;
      this.items[kept] = this.items[index];
      this.ranks[kept++] = rank;
    }
    this.items.length = kept;
    this.ranks.length = kept;
  }
}
