import { cpus } from "node:os";
import { releaseMemory } from "@vl/core";
import { Argument, Command } from "commander";
import { Report } from "./report";

type Suite = () => Promise<{ run(report: Report): Promise<void> }>;

const SUITES: Record<string, Suite> = {
  mser: () => import("./suites/mser"),
  hog: () => import("./suites/hog"),
  ikmeans: () => import("./suites/ikmeans"),
  hikmeans: () => import("./suites/hikmeans"),
  aib: () => import("./suites/aib"),
  sift: () => import("./suites/sift"),
  dsift: () => import("./suites/dsift"),
  kdtree: () => import("./suites/kdtree"),
  quickshift: () => import("./suites/quickshift"),
  startup: () => import("./suites/startup"),
};

await new Command("bench")
  .description("Times each library beside its peers and prints the ratios. Run it on an idle machine.")
  .addArgument(new Argument("[suites...]", "all if none is named").choices(Object.keys(SUITES)))
  .action(async (names: string[]) => {
    console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
    for (const name of names.length > 0 ? names : Object.keys(SUITES)) {
      console.log(`\n## ${name}\n`);
      const report = new Report();
      await (await SUITES[name]()).run(report);
      report.finish();
      releaseMemory();
    }
  })
  .parseAsync();
