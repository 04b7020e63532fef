// The commands that build a model from what `vl colmap` wrote.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { warn } from "../failure";

/** COLMAP 3.13 renamed the flag that turns the GPU off, and no version takes both. */
const GPU_FLAGS = ["--FeatureMatching.use_gpu", "--SiftMatching.use_gpu"];
const HELP_MILLISECONDS = 10_000;

/** The flag of the installed COLMAP, or both if there is none to ask. */
function gpuFlags(): string[] {
  const env = { QT_QPA_PLATFORM: "offscreen", ...process.env };
  const { stdout, stderr } = spawnSync("colmap", ["matches_importer", "-h"], {
    encoding: "utf8",
    env,
    timeout: HELP_MILLISECONDS,
  });
  const known = GPU_FLAGS.find((flag) => `${stdout}${stderr}`.includes(flag));
  return known ? [known] : GPU_FLAGS;
}

/** A path that a shell takes as it is. Windows's cmd knows only double quotes, which no path there can hold. */
function shellWord(word: string): string {
  const path = word.startsWith("-") ? `./${word}` : word;
  if (/^[\w./-]+$/.test(path)) return path;
  if (process.platform !== "win32") return `'${path.replaceAll("'", "'\\''")}'`;
  // A backslash before the closing quote would escape it.
  return `"${path.replace(/\\+$/, "$&$&")}"`;
}

export function nextCommands(images: string, out: string): string[] {
  if (process.platform === "win32" && /[%$`]/.test(images + out))
    warn(
      "cmd and PowerShell expand %, $ and ` even inside quotes; rename the folders before you run these commands",
    );
  const inOut = (name: string): string => shellWord(join(out, name));
  const database = `--database_path ${inOut("database.db")}`;
  const photos = `--image_path ${shellWord(images)}`;
  const importMatches = (gpuFlag: string): string =>
    `colmap matches_importer ${database} --match_list_path ${inOut("matches.txt")} --match_type raw ${gpuFlag} 0`;
  return [
    `colmap feature_importer ${database} ${photos} --import_path ${inOut("features")} --image_list_path ${inOut("images.txt")}`,
    gpuFlags().map(importMatches).join(" || "),
    `colmap mapper ${database} ${photos} --output_path ${inOut("sparse")}`,
  ];
}
