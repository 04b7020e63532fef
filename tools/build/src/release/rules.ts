// What must hold between the built packages, the pending changesets and the record of releases.
import semver from "semver";
import { CORE, type Package } from "../workspace";
import { codeDigest, type Releases } from "./record";

export interface Changeset {
  releases: { name: string; type: "major" | "minor" | "patch" | "none" }[];
}

function bumpsOf(name: string, changesets: Changeset[]): semver.ReleaseType[] {
  return changesets
    .flatMap(({ releases }) => releases)
    .flatMap((release) => (release.name === name && release.type !== "none" ? [release.type] : []));
}

export function missingChangesets(
  packages: Package[],
  releases: Releases,
  changesets: Changeset[],
): string[] {
  return packages.flatMap((shipped) => {
    const { name, version } = shipped.manifest;
    if (bumpsOf(name, changesets).length > 0) return [];
    const released = releases[name]?.[version];
    if (!released)
      return [
        `${name}: ${version} is not in released/builds.json. Add a changeset, or run "npm run release".`,
      ];
    if (released.code === codeDigest(shipped)) return [];
    return [
      `${name}: its built code differs from that of ${version}, and no changeset names it. Run "pnpm changeset".`,
    ];
  });
}

/** Core holds the drivers of kernels that are compiled into the libraries, so none may meet a later core. */
export function skewedReleases(coreVersion: string, releases: Releases, changesets: Changeset[]): string[] {
  const [next = coreVersion] = semver.rsort(
    bumpsOf(CORE, changesets).map((bump) => semver.inc(coreVersion, bump) as string),
  );
  return Object.entries(releases).flatMap(([name, versions]) =>
    Object.entries(versions)
      .filter(
        ([, { core }]) => core && semver.satisfies(next, core) && semver.minVersion(core)?.version !== next,
      )
      .map(
        ([version, { core }]) =>
          `${name}: ${version} asks for ${CORE} ${core}, and so would meet ${next}. Give core a larger bump.`,
      ),
  );
}
