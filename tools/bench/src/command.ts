// Whole programs, timed by the processor.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const VL: string = fileURLToPath(new URL("../../cli/dist/vl.js", import.meta.url));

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

export interface Profiled {
  output: string;
  seconds: number;
  /** The bytes that it wrote, journals included. */
  written: number;
  /** Its peak of resident memory. */
  memory: number;
}

// The peak in /proc is the program's own, whereas the kernel's usage figure can be inherited from its parent.
const PRINT_USAGE = `import { readFileSync, writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(1, "USAGE" + readFileSync("/proc/self/io") + readFileSync("/proc/self/status")));`;

export function profileVl(...words: string[]): Profiled {
  const preload = `data:text/javascript,${encodeURIComponent(PRINT_USAGE)}`;
  const ran = runTimed(process.execPath, "--import", preload, VL, ...words);
  const [output, usage] = ran.output.split("USAGE");
  const field = (name: string): number => Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(usage)?.[1]);
  return { output, seconds: ran.seconds, written: field("wchar"), memory: 1024 * field("VmHWM") };
}

/** `options` are COLMAP's flags, without their dashes. */
export function runColmap(tool: string, options: Record<string, string | number>): Ran {
  return runTimed(
    "colmap",
    tool,
    ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value}`]),
  );
}
