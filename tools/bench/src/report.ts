import { formatSeconds, secondsPerCall, timeOnce, type Work } from "./measure";

export interface Race<Ours, Theirs> {
  work: string;
  /** Default: native VLFeat. */
  peer?: string;
  ours: Work<Ours>;
  theirs: Work<Theirs>;
  /** Throws unless the results agree. Nothing is timed for the table before it passes. */
  check: (ours: Ours, theirs: Theirs) => void;
  /** The least ratio that the project accepts. */
  floor?: number;
}

/** Prints one suite's results as Markdown: a table of ratios, then a table of other figures. */
export class Report {
  private readonly figures: string[] = [];
  private hasRaces = false;

  async race<Ours, Theirs>({
    work,
    peer = "VLFeat",
    ours,
    theirs,
    check,
    floor,
  }: Race<Ours, Theirs>): Promise<void> {
    const first = await timeOnce(ours);
    const peerFirst = await timeOnce(theirs);
    check(first.result, peerFirst.result);
    const seconds = await secondsPerCall(ours, first.seconds);
    const peerSeconds = await secondsPerCall(theirs, peerFirst.seconds);
    const ratio = peerSeconds / seconds;
    const verdict = floor === undefined ? "" : `${floor}×${ratio < floor ? " **missed**" : ""}`;
    if (!this.hasRaces)
      console.log("| Work | Peer | Peer's time | Our time | Ratio | Floor |\n|---|---|--:|--:|--:|--:|");
    this.hasRaces = true;
    console.log(
      `| ${work} | ${peer} | ${formatSeconds(peerSeconds)} | ${formatSeconds(seconds)} | **${ratio.toFixed(1)}×** | ${verdict} |`,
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
