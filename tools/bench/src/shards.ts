import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "@vl/fixtures";

const SCRIPT: string = fileURLToPath(new URL("../../photo-index/clickhouse-shards.sh", import.meta.url));
const FIRST_PORT = "28123";

/** Runs `use` beside two ClickHouse shards on loopback. */
export async function withShards(use: (location: string, folder: string) => Promise<void>): Promise<void> {
  const folder = scratchFolder();
  try {
    await use(execFileSync(SCRIPT, ["start", folder, FIRST_PORT], { encoding: "utf8" }).trim(), folder);
  } finally {
    execFileSync(SCRIPT, ["stop", folder]);
    rmSync(folder, { recursive: true });
  }
}
