// `vl search` on photos of DVD covers, beside COLMAP's vocabulary tree.
// VL_COVERS=5 takes only the first few. VL_NO_COLMAP=1 leaves the peer out.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import type { Hit } from "@vl/jobs";
import { type Ran, runColmap, runVl } from "../command";
import { filesIn } from "../data";
import type { Report } from "../report";
import { withShards } from "../shards";

interface Answer {
  file: string;
  hits: Hit[];
}

interface Sets {
  folder: string;
  covers: string[];
  queries: string[];
}

const CAMERAS = ["canon", "e63"];
// COLMAP's default of 65,536 words, for 100 covers.
const WORDS_PER_COVER = 655.36;
const VERIFIED_BY_COLMAP = 20;

function copySets(data: string, count: number): Sets {
  const folder = scratchFolder();
  const [covers, ...cameras] = ["covers", ...CAMERAS].map((set) => {
    mkdirSync(join(folder, set));
    return filesIn(join(data, "dvd", set), ".jpg")
      .slice(0, count)
      .map((path) => {
        copyFileSync(path, join(folder, set, basename(path)));
        return join(folder, set, basename(path));
      });
  });
  return { folder, covers, queries: cameras.flat() };
}

function ask(index: string, queries: string[]): Ran & { answers: Answer[] } {
  const ran = runVl("search", "query", index, ...queries, "--json");
  return {
    ...ran,
    answers: ran.output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  };
}

function isRight({ file, hits }: Answer): boolean {
  return basename(hits[0]?.id ?? "") === basename(file);
}

function reportAccuracy(report: Report, name: string, answers: Answer[]): void {
  const right = answers.filter(isRight);
  const verified = right.filter(({ hits }) => hits[0].verified);
  report.figure(name, `${right.length} of ${answers.length} first, ${verified.length} of them verified`);
}

function reportGrown(report: Report, where: string, grown: string, { covers, queries }: Sets): void {
  const half = Math.ceil(covers.length / 2);
  // The last step is nearly the largest that does not train the vocabulary again.
  for (const count of [Math.min(3, half), half >> 2, Math.ceil(0.6 * half), half])
    runVl("search", "add", grown, ...covers.slice(0, Math.max(1, count)));
  const held = new Set(covers.slice(0, half).map((path) => basename(path)));
  const { answers } = ask(grown, queries);
  reportAccuracy(
    report,
    `In an index grown from 3 covers to ${half}${where}`,
    answers.filter(({ file }) => held.has(basename(file))),
  );
  const absent = answers.filter(({ file }) => !held.has(basename(file)));
  report.figure(
    `Photos of the other covers that get a verified hit${where}`,
    `${absent.filter(({ hits }) => hits[0]?.verified).length} of ${absent.length}`,
  );
}

/** Processor seconds to index and to query, and how many answers were right. */
function runPeer({ folder, covers, queries }: Sets): { indexing: number; querying: number; right: number } {
  const [coverList, queryList, noList] = [covers, queries, []].map((paths, at) => {
    writeFileSync(join(folder, `${at}.txt`), paths.map((path) => `${relative(folder, path)}\n`).join(""));
    return join(folder, `${at}.txt`);
  });
  const database_path = join(folder, "colmap.db");
  const tree = join(folder, "tree.bin");
  const indexed = join(folder, "indexed.bin");
  const extract = (image_list_path: string): Ran =>
    runColmap("feature_extractor", {
      database_path,
      image_path: folder,
      image_list_path,
      "SiftExtraction.use_gpu": 0,
    });
  const retrieve = (options: Record<string, string | number>): Ran =>
    runColmap("vocab_tree_retriever", { database_path, database_image_list_path: coverList, ...options });
  const indexing = [
    extract(coverList),
    runColmap("vocab_tree_builder", {
      database_path,
      vocab_tree_path: tree,
      num_visual_words: Math.round(WORDS_PER_COVER * covers.length),
    }),
    retrieve({
      vocab_tree_path: tree,
      query_image_list_path: noList,
      output_index_path: indexed,
      num_images: 1,
    }),
  ];
  const querying = [
    extract(queryList),
    retrieve({
      vocab_tree_path: indexed,
      query_image_list_path: queryList,
      num_images: VERIFIED_BY_COLMAP,
      num_images_after_verification: VERIFIED_BY_COLMAP,
    }),
  ];
  const firsts = [...querying[1].output.matchAll(/Querying for image (\S+).*\n.*image_name=([^,]+),/g)];
  if (firsts.length === 0) throw new Error(`COLMAP's answers were not understood:\n${querying[1].output}`);
  const total = (runs: Ran[]): number =>
    runs.reduce((sum, { processorSeconds }) => sum + processorSeconds, 0);
  const right = firsts.filter(([, query, best]) => basename(query) === basename(best)).length;
  return { indexing: total(indexing), querying: total(querying), right };
}

export async function run(report: Report, data: string): Promise<void> {
  const sets = copySets(data, Number(process.env.VL_COVERS ?? Infinity));
  const { folder, covers, queries } = sets;
  const whole = join(folder, "whole.db");
  const added = runVl("search", "add", whole, ...covers);
  const asked = ask(whole, queries);
  reportAccuracy(report, "The right cover", asked.answers);

  reportGrown(report, "", join(folder, "grown.db"), sets);
  await withShards(async (location) => {
    runVl("search", "add", location, ...covers);
    reportAccuracy(report, "The right cover, on ClickHouse", ask(location, queries).answers);
    reportGrown(report, ", on ClickHouse", `${location}_grown`, sets);
  });

  if (!process.env.VL_NO_COLMAP) {
    const theirs = runPeer(sets);
    const peer = "COLMAP's vocabulary tree";
    report.row(
      { work: `Indexing ${covers.length} covers, processor time`, peer, floor: 10 },
      added.processorSeconds,
      theirs.indexing,
    );
    report.row(
      { work: "A query from its file, processor time", peer, floor: 4 },
      asked.processorSeconds / queries.length,
      theirs.querying / queries.length,
    );
    report.figure("The right cover, by COLMAP", `${theirs.right} of ${queries.length} first`);
  } else {
    report.figure(
      "Processor time",
      `${added.processorSeconds.toFixed(1)} s to index, ${(asked.processorSeconds / queries.length).toFixed(3)} s a query`,
    );
  }
  rmSync(folder, { recursive: true });
}
