import { formatSeconds, secondsInTurns, timeOnce, type Work } from "./measure";

export interface Row {
  work: string;
  /** Default: native VLFeat. */
  peer?: string;
  /** The least ratio that the project accepts. */
  floor?: number;
}

export interface Race<Ours, Theirs> extends Row {
  ours: Work<Ours>;
  theirs: Work<Theirs>;
  /** Throws unless the results agree. Nothing is timed for the table before it passes. */
  check: (ours: Ours, theirs: Theirs) => unknown;
}

/** Prints one suite's results as Markdown: a table of ratios, then a table of other figures. */
export class Report {
  private readonly figures: string[] = [];
  private hasRaces = false;

  async race<Ours, Theirs>({ ours, theirs, check, ...row }: Race<Ours, Theirs>): Promise<void> {
    const first = await timeOnce(ours);
    const peerFirst = await timeOnce(theirs);
    await check(first.result, peerFirst.result);
    const [seconds, peerSeconds] = await secondsInTurns([ours, theirs], [first.seconds, peerFirst.seconds]);
    this.row(row, seconds, peerSeconds);
  }

  row({ work, peer = "VLFeat", floor }: Row, seconds: number, peerSeconds: number): void {
    const ratio = peerSeconds / seconds;
    const verdict = floor === undefined ? "" : `${floor}×${ratio < floor ? " **missed**" : ""}`;
    if (!this.hasRaces)
      console.log("| Work | Peer | Peer's time | Our time | Ratio | Floor |\n|---|---|--:|--:|--:|--:|");
    this.hasRaces = true;
    console.log(
      `| ${work} | ${peer} | ${formatSeconds(peerSeconds)} | ${formatSeconds(seconds)} | **${ratio.toFixed(ratio < 2 ? 2 : 1)}×** | ${verdict} |`,
    );
  }

  figure(name: string, value: string): void {
    this.figures.push(`| ${name} | ${value} |`);
  }

  finish(): void {
    if (this.figures.length === 0) return;
    console.log(
      [...(this.hasRaces ? [""] : []), "| Measure | Result |", "|---|---|", ...this.figures].join("\n"),
    );
  }
}
