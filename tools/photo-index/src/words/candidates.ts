// Verifies the photos that a database has scored best.
import type { Hit, SearchOptions } from "@vl/jobs";
import { checkedHits, type QueryView, type QueryWords } from "@vl/jobs/internal";
import { searchIndex } from "@vl/search";
import type { Placed } from "../store/photo";

export interface Candidate {
  id: string;
  score: number;
  /** Only of those that are to be verified. */
  evidence?: Placed & { words: Uint32Array };
}

export function wantedFor({ limit, verify }: Required<SearchOptions>): number {
  return Math.max(limit, verify);
}

export function verifiedHits(candidates: Candidate[], query: QueryWords, view: QueryView): Hit[] {
  const photos = candidates.flatMap(({ id, evidence }) => (evidence ? [{ id, ...evidence }] : []));
  const index = searchIndex(photos);
  const sizeOf = new Map(photos.map(({ id, width, height }) => [id, [width, height]]));
  const sizes = Uint32Array.from(index.ids.flatMap((id) => sizeOf.get(id) as number[]));
  const checked = checkedHits({ index, sizes }, query, view, { limit: Math.max(1, photos.length) });
  const byId = new Map(checked.map((hit) => [hit.id, hit]));
  return candidates.map(({ id, score }) => {
    const { inliers = 0, verified = false, matrix = null } = byId.get(id) ?? {};
    return { id, score: Math.min(1, score), inliers, verified, matrix };
  });
}
