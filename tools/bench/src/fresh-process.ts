// Calls that are timed in a new process, as a command or a page makes them.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Picture, scratchFolder } from "@vl/fixtures";
import { median } from "./measure";

const HERE: string = fileURLToPath(new URL(".", import.meta.url));
const PROCESSES = 7;

export interface FreshCall {
  library: string;
  /** JavaScript that calls `library.…` on `images[0]` and so on. */
  call: string;
  images: Picture[];
  /** How many times each process makes it. */
  count: number;
}

function programOf({ library, call, images, count }: FreshCall, folder: string): string {
  const files = images.map(({ data, width, height, channels }, index) => {
    const path = join(folder, `${index}`);
    writeFileSync(path, data);
    return { path, width, height, channels };
  });
  return `import { readFileSync } from "node:fs";
    import * as library from "@vl/${library}";
    const images = ${JSON.stringify(files)}.map(({ path, ...size }) => ({ data: readFileSync(path), ...size }));
    const seconds = [];
    while (seconds.length < ${count}) {
      const start = performance.now();
      await ${call};
      seconds.push((performance.now() - start) / 1000);
    }
    console.log(JSON.stringify(seconds));`;
}

/** For each call, the median time of its first run, its second, and so on. Their processes take turns. */
export function secondsInFreshProcesses(calls: FreshCall[]): number[][] {
  const folders = calls.map(() => scratchFolder());
  const programs = calls.map((call, index) => programOf(call, folders[index]));
  const runs = calls.map((): number[][] => []);
  for (let turn = 0; turn < PROCESSES; turn++) {
    for (const [index, program] of programs.entries()) {
      const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
        cwd: HERE,
        encoding: "utf8",
      });
      runs[index].push(JSON.parse(output));
    }
  }
  for (const folder of folders) rmSync(folder, { recursive: true });
  return runs.map((all) => all[0].map((_, position) => median(all.map((seconds) => seconds[position]))));
}
