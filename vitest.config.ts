import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";

// An alias rather than a dependency, so that a library's manifest names @vl/core alone.
const alias = { "@vl/fixtures": fileURLToPath(new URL("tools/fixtures/src/index.ts", import.meta.url)) };

function project(name: string, include: string[]): TestProjectInlineConfiguration {
  return {
    resolve: { alias },
    test: {
      name,
      include,
      testTimeout: 120_000,
      expect: { poll: { timeout: 60_000 } },
      hookTimeout: 600_000,
      setupFiles: ["tools/fixtures/src/seed-properties.ts"],
      // Built packages run as Node would run them.
      server: { deps: { external: [/\/dist\//] } },
    },
  };
}

export default defineConfig({
  test: {
    globalSetup: ["tools/fixtures/src/scratch-root.ts"],
    projects: [
      project("unit", [
        "packages/*/test/**/*.test.ts",
        "tools/{build,cli,jobs,node}/test/**/*.test.ts",
        "tools/photo-index/test/*.test.ts",
        "tools/packaging/test/together/*.test.ts",
      ]),
      project("oracle", ["tools/{oracle,examples}/test/**/*.test.ts"]),
      project("clickhouse", ["tools/photo-index/test/clickhouse/*.test.ts"]),
      project("packaging", ["tools/{browser,packaging,playground,site}/test/*.test.ts"]),
    ],
  },
});
