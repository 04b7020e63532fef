// `vl search add` and `vl search remove`.
import { tic } from "@vl/core";
import { THIS_THREAD, WORKING_SIDE } from "@vl/jobs/internal";
import { counted } from "@vl/node/internal";
import {
  type Arrival,
  type ChangedFile,
  describeFile,
  pruneFolders,
  removePhotos,
  type Store,
  storeFiles,
} from "@vl/photo-index/internal";
import { bytesForPicture } from "../each-picture";
import { noteAbout, reportFailure, warn } from "../failure";
import type { ImageFlags } from "../images/flags";
import { findImages } from "../io/inputs";
import { withProgress } from "../progress";
import { duration, report } from "../report";
import { type SpreadFlags, spread } from "../tasks/spread";
import { defineTask, type Task } from "../tasks/task";
import { withStore, workFor } from "./open";

export interface AddFlags extends ImageFlags, SpreadFlags {
  prune?: boolean;
  exclude?: string[];
  json?: boolean;
}

const BYTES_PER_PIXEL = 30;

const describeTask: Task<ChangedFile, ImageFlags, Arrival> = defineTask({
  name: "search add",
  bytes: ({ path }) => bytesForPicture(path, { maxSide: WORKING_SIDE }, BYTES_PER_PIXEL),
  run: (file, flags) => describeFile(file, flags, THIS_THREAD, noteAbout(file.path)),
});

async function finish(store: Store, flags: SpreadFlags): Promise<number> {
  await withProgress("Words", (onProgress) => store.settle(workFor(flags, onProgress), false));
  return store.count();
}

export function add(location: string, paths: string[], flags: AddFlags): Promise<void> {
  const toc = tic();
  return withStore(location, true, async (store) => {
    await store.checkWritable();
    const index = store.name;
    const work = workFor(flags);
    const found = (await findImages(paths, flags.exclude)).map(({ path }) => path);
    const { added, unchanged, failed } = await storeFiles(
      store,
      found,
      {
        describeAll: (files, take) => spread(describeTask, files, flags, { ...flags, label: "Photos" }, take),
        onFailure: reportFailure,
        warn,
      },
      work,
    );
    const removed = await pruneFolders(store, paths, flags.prune ?? false, warn, work);
    const photos = await finish(store, flags);
    const others = Object.entries({ unchanged, unreadable: failed, removed })
      .filter(([, count]) => count > 0)
      .map(([what, count]) => `, ${count.toLocaleString("en-US")} ${what}`);
    await report(
      flags.json,
      { index, added, unchanged, failed, removed, photos },
      `${index}: added ${counted(added, "photo")}${others.join("")}, in ${duration(toc())}; it holds ${counted(photos, "photo")}`,
    );
  });
}

export function remove(location: string, paths: string[], flags: { json?: boolean }): Promise<void> {
  return withStore(location, false, async (store) => {
    await store.checkWritable();
    const index = store.name;
    const { removed, missing } = await removePhotos(store, paths, workFor({}));
    for (const path of missing) reportFailure(`${path}: it is not in ${index}`);
    const photos = await finish(store, {});
    await report(
      flags.json,
      { index, removed, photos },
      `${index}: removed ${counted(removed, "photo")}; it holds ${counted(photos, "photo")}`,
    );
  });
}
