// `check` tests the built packages against the record of releases, and `record` adds their new versions to it.
import { join } from "node:path";
import readChangesets from "@changesets/read";
import { type Package, ROOT, shippedPackages } from "../workspace";
import { type Releases, readReleases, readSurface, recordReleases } from "./record";
import { type Changeset, missingChangesets, skewedReleases } from "./rules";
import { brokenFacts, surfaceOf } from "./surface";

const RECORDS: string = join(ROOT, "released");
const packages: Package[] = shippedPackages();

if (process.argv[2] === "record") recordReleases(RECORDS, packages);

const releases: Releases = readReleases(RECORDS);
const changesets: Changeset[] = await readChangesets(ROOT);
const faults: string[] = [
  ...Object.keys(releases)
    .filter((name) => !packages.some(({ manifest }) => manifest.name === name))
    .map((name) => `${name}: it was released, and is gone.`),
  ...missingChangesets(packages, releases, changesets),
  ...skewedReleases(packages[0].manifest.version, releases, changesets),
  ...packages.flatMap((shipped) =>
    brokenFacts(readSurface(RECORDS, shipped), surfaceOf(shipped)).map(
      (fact) => `${shipped.manifest.name}: no longer true: ${fact}`,
    ),
  ),
];
console.log(faults.join("\n") || "All that was released still holds, and every change has a changeset.");
process.exitCode = faults.length > 0 ? 1 : 0;
