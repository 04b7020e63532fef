// The subtrees that wait to be searched, nearly in order of their lower bounds.
//
// A heap spends its time on branches that cannot be predicted. This has a list for each sixteenth of a power
// of two, so that adding needs no branch at all, and taking seldom does. Entries are named by their addresses.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";

const LISTS: u32 = 4096;
const LIST_SHIFT: u32 = 19;
const GROUP_LISTS: u32 = 32;
const GROUPS: u32 = LISTS / GROUP_LISTS;

@unmanaged
export class Pending {
  /** The address of each list's first entry, or 0. */
  heads: usize;
  /** A byte per list, whose top bit says that it has entries; and one per group that has had any. */
  listFlags: usize;
  groupFlags: usize;
  /** No earlier list has entries. */
  lowest: u32;
  /** An f32 bound per entry. Its i32 child lies `toChild` bytes on, and as far again the next entry of its list. */
  entries: usize;
  toChild: usize;
  end: usize;
}

export function newPending(capacity: f64): Pending {
  const pending = changetype<Pending>(reserveArray<u8>(offsetof<Pending>()));
  pending.heads = reserveZeros<usize>(LISTS);
  pending.listFlags = reserveZeros<u8>(LISTS + GROUP_LISTS);
  pending.groupFlags = reserveZeros<u8>(GROUPS + 32);
  pending.entries = reserve((capacity + 8) * 12);
  pending.toChild = (<usize>capacity + 8) * 4;
  return pending;
}

function flagsAt(flags: usize): u32 {
  return i8x16.bitmask(v128.load(flags)) | (i8x16.bitmask(v128.load(flags, 16)) << 16);
}

/** The first group from this one on that has had entries, or at least `GROUPS`. */
function nextGroup(pending: Pending, first: u32): u32 {
  let group = first;
  while (group < GROUPS && load<u8>(pending.groupFlags + group) === 0)
    group += ctz(flagsAt(pending.groupFlags + group));
  return group;
}

export function clearPending(pending: Pending): void {
  for (let group = nextGroup(pending, 0); group < GROUPS; group = nextGroup(pending, group)) {
    set<u8>(pending.groupFlags, group, 0);
    for (let list = group * GROUP_LISTS; list < (group + 1) * GROUP_LISTS; list += 4) {
      v128.store(pending.heads + list * 4, i32x4.splat(0));
      store<u32>(pending.listFlags + list, 0);
    }
  }
  pending.lowest = LISTS;
  pending.end = pending.entries;
}

/** Bounds that were rounded to f32, a step down so that they stay lower bounds. */
export function lowered(bounds: v128): v128 {
  return i32x4.sub(i32x4.max_u(i32x4.min_u(bounds, i32x4.splat(0x7f7fffff)), i32x4.splat(1)), i32x4.splat(1));
}

/** Files the entries that were written from the end of the others up to `end`, with their `lowered` bounds. */
export function fileEntries(pending: Pending, end: usize): void {
  const heads = pending.heads;
  const listFlags = pending.listFlags;
  const groupFlags = pending.groupFlags;
  const toNext = 2 * pending.toChild;
  let lowest = pending.lowest;
  for (let entry = pending.end; entry < end; entry += 4) {
    const list = load<u32>(entry) >> LIST_SHIFT;
    store<usize>(entry + toNext, get<usize>(heads, list));
    set<usize>(heads, list, entry);
    set<i8>(listFlags, list, -1);
    set<i8>(groupFlags, list / GROUP_LISTS, -1);
    lowest = min(lowest, list);
  }
  pending.lowest = lowest;
  pending.end = end;
}

/**
 * Moves entries of the lowest lists to `first` and on, and their children `toTakenChild` bytes further, until
 * `limit` is reached or none within `reach` is left. Returns the end of those taken.
 */
export function takeEntries(
  pending: Pending,
  first: usize,
  limit: usize,
  toTakenChild: usize,
  reach: f64,
): usize {
  const heads = pending.heads;
  const listFlags = pending.listFlags;
  const toChild = pending.toChild;
  const most = reinterpret<u32>(<f32>reach) - u32(<f64>(<f32>reach) > reach);
  let end = first;
  while (end < limit && pending.lowest < LISTS) {
    const lowest = pending.lowest;
    let lists = flagsAt(listFlags + lowest);
    for (; lists !== 0 && end < limit; ) {
      const list = lowest + ctz(lists);
      if (list > most >> LIST_SHIFT) {
        clearPending(pending);
        return end;
      }
      const entry = get<usize>(heads, list);
      const next = load<usize>(entry + 2 * toChild);
      const isLast = u32(next === 0);
      set<usize>(heads, list, next);
      set<u8>(listFlags, list, <u8>(isLast - 1));
      lists &= lists - isLast;
      store<u32>(end, load<u32>(entry));
      store<i32>(end + toTakenChild, load<i32>(entry + toChild));
      end += usize(load<u32>(entry) <= most) << 2;
    }
    const passed = lowest + ctz(lists);
    pending.lowest = lists ? passed : max(passed, nextGroup(pending, passed / GROUP_LISTS) * GROUP_LISTS);
  }
  return end;
}
