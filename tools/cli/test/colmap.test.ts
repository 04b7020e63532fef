import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { folderOf } from "../../node/test/files";
import { nextCommands } from "../src/colmap/commands";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each(["--SiftMatching.use_gpu", "--FeatureMatching.use_gpu"])(
  "the command has %s if the installed COLMAP does",
  (flag) => {
    const folder = folderOf({ colmap: `#!/bin/sh\necho "  ${flag} arg (=1)"` });
    chmodSync(join(folder, "colmap"), 0o755);
    vi.stubEnv("PATH", folder);
    expect(nextCommands("photos", "out")[1].match(/--\S+use_gpu/g)).toEqual([flag]);
  },
);

test("without COLMAP the command tries both flags, and on Windows paths get double quotes", () => {
  vi.stubEnv("PATH", folderOf());
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  const [features, matches] = nextCommands("C:\\my photos\\", "out");
  expect(features).toContain('--image_path "C:\\my photos\\\\" ');
  expect(matches).toMatch(/FeatureMatching.use_gpu 0 \|\| colmap matches_importer .*SiftMatching.use_gpu 0$/);
});
