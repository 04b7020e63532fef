// Makes the repository installable from a git URL, as one package named "vl" whose subpaths are the libraries.
// npm runs this before the workspace is installed, so it may import only Node's own modules.
import { execSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { libraryFolders, ROOT } from "./workspace";

const DIST: string = join(ROOT, "dist");

function installAndBuild(): void {
  // With npm's --force, pnpm would fetch the binaries of every platform.
  const { npm_config_force, ...env } = process.env;
  for (const script of ["setup", "build"])
    execSync(`npm run -s ${script}`, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
}

function gatherBuilds(): void {
  rmSync(DIST, { recursive: true, force: true });
  for (const folder of [...libraryFolders(), join(ROOT, "tools/cli")]) {
    cpSync(join(folder, "dist"), join(DIST, basename(folder)), { recursive: true });
  }
  for (const name of readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((file) =>
    /\.c?[jt]s$/.test(file),
  )) {
    const path = join(DIST, name);
    writeFileSync(
      path,
      readFileSync(path, "utf8").replace(/(from |import |require\()(["'])@vl\//g, "$1$2vl/"),
    );
  }
}

// pnpm runs this too, whenever it installs the workspace: for a developer, or on behalf of the lines above.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  installAndBuild();
  gatherBuilds();
}
