// Whole programs, timed by the processor.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const VL: string = fileURLToPath(new URL("../../cli/dist/vl.js", import.meta.url));

export interface Ran {
  output: string;
  seconds: number;
  /** User and system time, on all threads. */
  processorSeconds: number;
}

export function runTimed(...words: string[]): Ran {
  const env = { ...process.env, QT_QPA_PLATFORM: "offscreen", TIMEFORMAT: "%R %U %S", LC_ALL: "C" };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", 'time "$@"', "bash", ...words], {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${words.join(" ")} failed:\n${stderr}`);
  const [seconds, user, system] = (stderr.trim().split("\n").at(-1) as string).split(" ").map(Number);
  return { output: stdout, seconds, processorSeconds: user + system };
}

export function runVl(...words: string[]): Ran {
  return runTimed(process.execPath, VL, ...words);
}

/** `options` are COLMAP's flags, without their dashes. */
export function runColmap(tool: string, options: Record<string, string | number>): Ran {
  return runTimed(
    "colmap",
    tool,
    ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value}`]),
  );
}
