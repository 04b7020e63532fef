// Each subcommand's code loads only when it is wanted, since loading all would take longer than most work does.
import type { Command } from "commander";

export type Subcommands = Record<string, () => Promise<Command>>;

export const JOBS: Subcommands = {
  align: async () => (await import("./commands/align")).alignCommand(),
  search: async () => (await import("./commands/search")).searchCommand(),
  detect: async () => (await import("./commands/detect")).detectCommand(),
  classify: async () => (await import("./commands/classify")).classifyCommand(),
  segment: async () => (await import("./commands/segment")).segmentCommand(),
};

export const ALGORITHMS: Subcommands = {
  sift: async () => (await import("./commands/sift")).siftCommand(),
  covdet: async () => (await import("./commands/covdet")).covdetCommand(),
  mser: async () => (await import("./commands/mser")).mserCommand(),
  match: async () => (await import("./commands/match")).matchCommand(),
  colmap: async () => (await import("./commands/colmap")).colmapCommand(),
  hog: async () => (await import("./commands/hog")).hogCommand(),
  dsift: async () => (await import("./commands/dsift")).dsiftCommand(),
  lbp: async () => (await import("./commands/lbp")).lbpCommand(),
  slic: async () => (await import("./commands/slic")).slicCommand(),
  quickshift: async () => (await import("./commands/quickshift")).quickshiftCommand(),
  kmeans: async () => (await import("./commands/kmeans")).kmeansCommand(),
  ikmeans: async () => (await import("./commands/ikmeans")).ikmeansCommand(),
  hikmeans: async () => (await import("./commands/hikmeans")).hikmeansCommand(),
  aib: async () => (await import("./commands/aib")).aibCommand(),
  kdtree: async () => (await import("./commands/kdtree")).kdtreeCommand(),
  svm: async () => (await import("./commands/svm")).svmCommand(),
};

export const SUBCOMMANDS: Subcommands = { ...JOBS, ...ALGORITHMS };
