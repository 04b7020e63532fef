import { cpus } from "node:os";
import { releaseMemory } from "@vl/core";
import { Argument, Command } from "commander";
import { stopPython } from "./python";
import { Report } from "./report";

type Suite = () => Promise<{ run(report: Report, data: string): Promise<void> }>;

const SUITES: Record<string, Suite> = {
  mser: () => import("./suites/mser"),
  hog: () => import("./suites/hog"),
  ikmeans: () => import("./suites/ikmeans"),
  hikmeans: () => import("./suites/hikmeans"),
  aib: () => import("./suites/aib"),
  sift: () => import("./suites/sift"),
  dsift: () => import("./suites/dsift"),
  kdtree: () => import("./suites/kdtree"),
  nearest: () => import("./suites/nearest"),
  quickshift: () => import("./suites/quickshift"),
  slic: () => import("./suites/slic"),
  covdet: () => import("./suites/covdet"),
  texture: () => import("./suites/texture"),
  image: () => import("./suites/image"),
  search: () => import("./suites/search"),
  svm: () => import("./suites/svm"),
  detect: () => import("./suites/detect"),
  encodings: () => import("./suites/encodings"),
  jobs: () => import("./suites/jobs"),
  first: () => import("./suites/first"),
  startup: () => import("./suites/startup"),
};

/** These need the evaluation data. */
const DATA_SUITES: Record<string, Suite> = {
  fits: () => import("./accuracy/fits"),
  align: () => import("./accuracy/align"),
  aligning: () => import("./suites/aligning"),
  dvd: () => import("./accuracy/dvd"),
  objects: () => import("./accuracy/objects"),
  classes: () => import("./accuracy/classes"),
  segments: () => import("./accuracy/segments"),
  colmap: () => import("./accuracy/colmap"),
};
/** These take half an hour, so they run only if they are named. */
const LONG_SUITES: Record<string, Suite> = { photos: () => import("./suites/photos") };
const ALL: Record<string, Suite> = { ...SUITES, ...DATA_SUITES, ...LONG_SUITES };

await new Command("bench")
  .description("Times each library beside its peers and prints the ratios. Run it on an idle machine.")
  .addArgument(new Argument("[suites...]", "if none is named, all but photos").choices(Object.keys(ALL)))
  .option("--data <folder>", `the evaluation data, for ${Object.keys(DATA_SUITES).join(", ")}`)
  .action(async (names: string[], { data = "" }: { data?: string }, command: Command) => {
    if (!data && names.some((name) => name in DATA_SUITES)) command.error("These suites need --data.");
    console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
    for (const name of names.length > 0
      ? names
      : Object.keys(data ? { ...SUITES, ...DATA_SUITES } : SUITES)) {
      console.log(`\n## ${name}\n`);
      const report = new Report();
      await (await ALL[name]()).run(report, data);
      report.finish();
      releaseMemory();
      stopPython();
    }
  })
  .parseAsync();
