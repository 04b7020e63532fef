import type { Matrix } from "@vl/core";
import type { Hit } from "@vl/jobs";
import { outlineOf, type planSearch, type Runner, searchElsewhere } from "@vl/jobs/internal";
import { photosWithIds } from "./store/ids";
import type { Store } from "./store/store";

export function searchStore(
  store: Store,
  plan: ReturnType<typeof planSearch>,
  runner: Runner,
): Promise<Hit[]> {
  const work = { runner, onShare: (): void => {} };
  return searchElsewhere((view, ranking) => store.lookUp(view, ranking, work), plan, runner);
}

export async function outlineInStore(store: Store, hit: Hit): Promise<Matrix<Float64Array> | null> {
  if (!hit.matrix) return null;
  const [photo] = await photosWithIds(store, [hit.id]);
  const size = photo && (await store.sizeOf(photo.key));
  return size ? outlineOf(hit, size) : null;
}
