// `npm start`: the four jobs on the bundled photos.
import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { align } from "./align";
import { detect } from "./detect";
import { search } from "./search";
import { segment } from "./segment";
import { saveSheet } from "./sheet";

async function run(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const [name, job] of Object.entries({ align, search, detect, segment })) {
    const { summary, marks } = await job();
    const path = join(folder, `${name}.jpg`);
    await saveSheet(marks, path);
    console.log(`${name.padEnd(9)}${summary}\n${"".padEnd(9)}${path}`);
  }
  console.log(`\nThe pictures are in ${resolve(folder)}. For your own photos: npm run playground`);
}

const command = new Command("demo")
  .description("Aligns, searches, detects and segments the bundled photos, and draws the results.")
  .argument("[folder]", "where the pictures go", "demo");
await command
  .action((folder: string) => run(folder).catch((error: Error) => command.error(`demo: ${error.message}`)))
  .parseAsync();
