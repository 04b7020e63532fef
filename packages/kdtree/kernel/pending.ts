// The subtrees that wait to be searched, nearly in order of their lower bounds.
//
// A heap spends its time on branches that cannot be predicted. This has a list for each sixteenth of a power
// of two, found through two levels of bitmaps, so that adding and taking need no branch at all.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";

const LISTS: usize = 4096;
const LIST_SHIFT: u32 = 19;

@unmanaged
export class Entry {
  bound: f32;
  child: i32;
  /** The address of the next entry of its list, or 0. */
  next: usize;
}

@unmanaged
export class Pending {
  /** A bit for each word of `words` that is not 0; these have a bit for each list that is not empty. */
  summary: u64;
  words: usize;
  /** The address of each list's first entry, where its bit is set. */
  heads: usize;
  entries: usize;
  end: usize;
}

/** Files the entries that were written from the end of the others up to `end`, with their bounds and children. */
export function fileEntries(pending: Pending, end: usize): void {
  const words = pending.words;
  const heads = pending.heads;
  let summary = pending.summary;
  for (let at = pending.end; at < end; at += offsetof<Entry>()) {
    // The bound was rounded to f32, so one step down keeps it a lower bound.
    const rounded = min<u32>(load<u32>(at, offsetof<Entry>("bound")), 0x7f7fffff);
    const bits = rounded - u32(rounded > 0);
    const list = bits >> LIST_SHIFT;
    const word = get<u64>(words, list >> 6);
    store<u32>(at, bits, offsetof<Entry>("bound"));
    changetype<Entry>(at).next = get<usize>(heads, list) & -(<usize>(word >> list) & 1);
    set<usize>(heads, list, at);
    set<u64>(words, list >> 6, word | (u64(1) << list));
    summary |= u64(1) << (list >> 6);
  }
  pending.summary = summary;
  pending.end = end;
}

export function newPending(capacity: f64): Pending {
  const pending = changetype<Pending>(reserveArray<u8>(offsetof<Pending>()));
  pending.words = reserveArray<u64>(LISTS / 64);
  pending.heads = reserveArray<usize>(LISTS);
  pending.entries = reserve((capacity + 4) * <f64>offsetof<Entry>());
  return pending;
}

export function clearPending(pending: Pending): void {
  pending.summary = 0;
  pending.end = pending.entries;
  memory.fill(pending.words, 0, LISTS / 8);
}

/** Takes an entry of the lowest list. There must be one. */
export function takePending(pending: Pending): Entry {
  const index = <u32>ctz(pending.summary);
  const word = get<u64>(pending.words, index);
  const list = index * 64 + <u32>ctz(word);
  const entry = changetype<Entry>(get<usize>(pending.heads, list));
  const rest = word & (word - u64(entry.next === 0));
  set<usize>(pending.heads, list, entry.next);
  set<u64>(pending.words, index, rest);
  pending.summary &= pending.summary - u64(rest === 0);
  return entry;
}

/** The least bound that the list of `entry`, and so any later list, can hold. */
export function listFloor(entry: Entry): f32 {
  return reinterpret<f32>((reinterpret<u32>(entry.bound) >> LIST_SHIFT) << LIST_SHIFT);
}
