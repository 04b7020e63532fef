// A basin's branch is the levels from its lowest to where it merges into another, and has a slot for each.
// Its chain lists its own branch and those that it goes on in, so one comparison finds any pixel's slot.
// The smaller set always merges into the larger, so a chain has at most 14 branches.
import { Basin, CHAIN_BYTES, FIRST_SLOT, LEVELS, Tile, TileJoin } from "./layout";

// A chain is a u8 per branch, its last level; and from here on a u16 per branch, its slot less the level.
const BASES: usize = 24;

/** Where a branch ends, and the slot that it leads to. */
@unmanaged
export class Graft {
  end: u32;
  onto: u32;
}

function basinAt(basins: usize, offset: usize): Basin {
  return changetype<Basin>(basins + offset);
}

export function chainOf(chains: usize, basin: usize): usize {
  return chains + basin * (CHAIN_BYTES / offsetof<Basin>());
}

/** The slot of the level at address `level`. */
export function slotOf(chain: usize, level: usize): u32 {
  const branch = ctz(i8x16.bitmask(i8x16.ge_u(v128.load(chain), v128.load8_splat(level))));
  return <u32>load<u16>(chain + (branch << 1), BASES) + <u32>load<u8>(level);
}

/** Three steps nearly always reach the leader, and taking them all is cheaper than asking whether to. */
function find(basins: usize, basin: usize): u32 {
  const up = basinAt(basins, basin).leader;
  let leader = basinAt(basins, basinAt(basins, up).leader).leader;
  while (basinAt(basins, leader).leader !== leader) leader = basinAt(basins, leader).leader;
  basinAt(basins, basin).leader = leader;
  return leader;
}

/** Applies the joins and keeps those that merge. Returns a bound on the end of the slots. @apart */
export function mergeBasins(tile: Tile): u32 {
  const basins = tile.basins;
  let kept = tile.merges;
  for (let at = tile.merges, end = tile.mergesEnd; at < end; at += offsetof<TileJoin>()) {
    const join = changetype<TileJoin>(at);
    const a = find(basins, join.first);
    const b = find(basins, join.second);
    const merges = -u32(a !== b);
    const sizeA: u32 = basinAt(basins, a).size;
    const sizeB: u32 = basinAt(basins, b).size;
    const winner = select<u32>(a, b, sizeA >= sizeB);
    const loser = a ^ b ^ winner;
    basinAt(basins, loser).leader = <u16>winner;
    basinAt(basins, winner).size = <u16>(sizeA + (sizeB & merges));
    const merge = changetype<TileJoin>(kept);
    merge.level = join.level;
    merge.first = <u16>loser;
    merge.second = <u16>winner;
    kept += merges & offsetof<TileJoin>();
  }
  tile.mergesEnd = kept;
  let slots = FIRST_SLOT + <u32>LEVELS;
  for (let at = tile.merges; at < kept; at += offsetof<TileJoin>())
    slots += changetype<TileJoin>(at).level - basinAt(basins, changetype<TileJoin>(at).first).lowest;
  return slots;
}

/** May write 15 levels too many, which the next branch overwrites. */
function writeLevels(to: usize, lowest: u32, count: u32): void {
  let done: u32 = 0;
  do {
    const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    v128.store(to + done, i8x16.add(lanes, i8x16.splat(<i8>(lowest + done))));
    done += 16;
  } while (done < count);
}

/** From the trunk outwards, so that each chain is a branch followed by a finished chain. */
export function linkBranches(tile: Tile): void {
  const basins = tile.basins;
  const chains = tile.chains;
  const slotLevels = tile.slotLevels;
  const trunk = find(basins, 0);
  store<u8>(chainOf(chains, trunk), LEVELS - 1);
  store<u16>(chainOf(chains, trunk), FIRST_SLOT, BASES);
  writeLevels(slotLevels + FIRST_SLOT, 0, <u32>LEVELS);
  let slot = FIRST_SLOT + <u32>LEVELS;
  let grafts = tile.joins;
  for (let at = tile.mergesEnd, first = tile.merges; at > first; ) {
    at -= offsetof<TileJoin>();
    const merge = changetype<TileJoin>(at);
    const lowest = basinAt(basins, merge.first).lowest;
    const length = merge.level - lowest;
    const chain = chainOf(chains, merge.first);
    const rest = chainOf(chains, merge.second);
    // A basin that merges at its lowest level has no branch, and the rest then overwrites its entry.
    const shift = usize(length > 0);
    store<u8>(chain, merge.level - 1);
    store<u16>(chain, slot - lowest, BASES);
    v128.store(chain + shift, v128.load(rest));
    v128.store(chain + 2 * shift, v128.load(rest, BASES), BASES);
    v128.store(chain + 2 * shift, v128.load(rest, BASES + 16), BASES + 16);
    writeLevels(slotLevels + slot, lowest, length);
    slot += length;
    changetype<Graft>(grafts).end = slot;
    changetype<Graft>(grafts).onto = slotOf(rest, at + offsetof<TileJoin>("level"));
    grafts += shift * offsetof<Graft>();
  }
  tile.joinsEnd = grafts;
  tile.slotsEnd = slot;
}
