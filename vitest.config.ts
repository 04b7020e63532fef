import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";

// An alias rather than a dependency, so that a library's manifest names @vl/core alone.
const alias = { "@vl/fixtures": fileURLToPath(new URL("tools/fixtures/src/index.ts", import.meta.url)) };

function project(
  name: string,
  include: string[],
  settings: TestProjectInlineConfiguration["test"] = {},
): TestProjectInlineConfiguration {
  return {
    resolve: { alias },
    test: {
      name,
      include,
      testTimeout: 120_000,
      expect: { poll: { timeout: 60_000 } },
      hookTimeout: 600_000,
      setupFiles: ["tools/fixtures/src/set-up-tests.ts"],
      // Built packages run as Node would run them.
      server: { deps: { external: [/\/dist\//] } },
      ...settings,
    },
  };
}

export default defineConfig({
  test: {
    globalSetup: ["tools/fixtures/src/scratch-root.ts"],
    projects: [
      project(
        "unit",
        [
          "packages/*/test/**/*.test.ts",
          "tools/{build,cli,jobs,node}/test/**/*.test.ts",
          "tools/photo-index/test/*.test.ts",
          "tools/packaging/test/together/*.test.ts",
        ],
        {
          // Files share their processes, and so their compiled kernels.
          isolate: false,
          tags: [
            {
              name: "slow",
              description:
                "Takes several seconds: killed runs, concurrent writers, huge files, long training.",
            },
          ],
          // No test needs the network, and Node reads these certificates at each of the command's many starts.
          env: { NODE_EXTRA_CA_CERTS: "" },
        },
      ),
      project("oracle", ["tools/{oracle,examples}/test/**/*.test.ts"]),
      project("clickhouse", ["tools/photo-index/test/clickhouse/*.test.ts"]),
      project("packaging", ["tools/{browser,packaging,playground,site}/test/*.test.ts"]),
    ],
  },
});
