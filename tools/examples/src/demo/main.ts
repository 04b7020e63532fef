// `npm start`: the five jobs on the bundled photos.
import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { align } from "./align";
import { classify } from "./classify";
import { detect } from "./detect";
import { matchByLiop } from "./liop";
import { search } from "./search";
import { segment } from "./segment";
import { saveSheet } from "./sheet";

const JOBS = { align, search, detect, classify, segment };
const PICTURES = { ...JOBS, liop: matchByLiop };

async function run(folder: string, only?: keyof typeof PICTURES): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const [name, job] of Object.entries(only ? { [only]: PICTURES[only] } : JOBS)) {
    const { summary, marks } = await job();
    const path = join(folder, `${name}.jpg`);
    await saveSheet(marks, path);
    console.log(`${name.padEnd(10)}${summary}\n${"".padEnd(10)}${path}`);
  }
  console.log(`\nThe pictures are in ${resolve(folder)}. For your own photos: npm run playground`);
}

const command = new Command("demo")
  .description("Runs the five jobs on the bundled photos, and draws the results.")
  .argument("[folder]", "where the pictures go", "demo")
  .addOption(new Option("--only <name>", "draw one picture").choices(Object.keys(PICTURES)));
await command
  .action((folder: string, { only }) =>
    run(folder, only).catch((error: Error) => command.error(`demo: ${error.message}`)),
  )
  .parseAsync();
