// Joins neighbouring pieces, those that add least to the variance of colour first (Ward's criterion), until the
// wanted number is left. In place of a priority queue, passes over the borders admit ever higher costs.
import { reserve, reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { beginList, ensureRoom } from "@vl/core/kernel/list";
import { sumFloatLanes } from "@vl/core/kernel/vector";
import { firstRun, nextRun, Pieces, RUN_BYTES, Run, rootOf, UNLABELLED } from "./pieces";

/** Borders come in about the order of their rows, so remembering the latest few removes most repeats. */
const RECENT_BITS: u32 = 12;
const RECENT_BYTES: usize = 8 << RECENT_BITS;

@unmanaged
export class Regions {
  /** How many there are now. */
  count: usize;
  /** For each piece: its mean colour and area as f32, its parent (u32), and its final label plus 1, or 0. */
  means: usize;
  parents: usize;
  labels: usize;
  labelled: u32;
  /** Pairs of u32, the lower number first. */
  borders: usize;
  bordersEnd: usize;
  recent: usize;
}

/** Numbers the pieces, and sets each run's label to its piece's number. */
function numberPieces(pieces: Pieces, regions: Regions): void {
  let count = 0;
  for (let y: usize = 0; y < pieces.height; y++) {
    for (let run = firstRun(pieces, y), x: u32 = 0; x < pieces.width; x = run.end, run = nextRun(run)) {
      const own = run.piece;
      const piece = inline.always(rootOf(own));
      if (piece.label === UNLABELLED) {
        const area = <f32>piece.area;
        set<v128>(
          regions.means,
          count,
          f32x4.replace_lane(f32x4.div(piece.sums, f32x4.splat(area)), 3, area),
        );
        set<u32>(regions.parents, count, count);
        piece.label = count++;
      }
      run.label = piece.label;
    }
  }
}

/** Writes a border at `end`, and returns the list's new end: the same if the border is none, or a repeat. */
function appendBorder(end: usize, recent: usize, a: u32, b: u32): usize {
  const exchange = (a ^ b) & -u32(b < a);
  const border = u64(a ^ exchange) | (u64(b ^ exchange) << 32);
  const slot = recent + ((((a + b) * 0x9e3779b1 + (a ^ b) * 0x85ebca6b) >> (32 - RECENT_BITS)) << 3);
  const isNew = u32(a !== b) & u32(load<u64>(slot) !== border);
  store<u64>(slot, border);
  store<u64>(end, border);
  return end + isNew * 8;
}

function listBorders(pieces: Pieces, regions: Regions): void {
  const recent = regions.recent;
  const width = <u32>pieces.width;
  let end = beginList();
  regions.borders = end;
  for (let y: usize = 0; y < pieces.height; y++) {
    ensureRoom(end, width * 16 + 16);
    let run = firstRun(pieces, y);
    for (; run.end < width; run = nextRun(run))
      end = appendBorder(end, recent, run.label, nextRun(run).label);
    if (y === 0) continue;
    let above = firstRun(pieces, y - 1);
    run = firstRun(pieces, y);
    for (let reached: u32 = 0; reached < width; ) {
      end = appendBorder(end, recent, run.label, above.label);
      const runEnd = run.end;
      const aboveEnd = above.end;
      run = changetype<Run>(changetype<usize>(run) + RUN_BYTES * usize(runEnd <= aboveEnd));
      above = changetype<Run>(changetype<usize>(above) + RUN_BYTES * usize(aboveEnd <= runEnd));
      reached = runEnd & aboveEnd & -u32(runEnd === aboveEnd);
    }
  }
  regions.bordersEnd = end;
}

export function regionOf(parents: usize, piece: u32): u32 {
  let region = get<u32>(parents, piece);
  while (get<u32>(parents, region) !== region) region = get<u32>(parents, region);
  set<u32>(parents, piece, region);
  return region;
}

/** Joins across each border that costs less than `limit`, and drops the borders that are gone. */
function joinCheaper(regions: Regions, limit: f32, sizeCost: f32, wanted: usize): void {
  const means = regions.means;
  const parents = regions.parents;
  const recent = regions.recent;
  const bordersEnd = regions.bordersEnd;
  memory.fill(recent, 0, RECENT_BYTES);
  let kept = regions.borders;
  for (let at = kept; at < bordersEnd; at += 8) {
    const a = inline.always(regionOf(parents, load<u32>(at)));
    const b = inline.always(regionOf(parents, load<u32>(at, 4)));
    const end = inline.always(appendBorder(kept, recent, a, b));
    const meanA = get<v128>(means, a);
    const gaps = f32x4.sub(get<v128>(means, b), meanA);
    const areaA = load<f32>(means + a * 16, 12);
    const areaB = load<f32>(means + b * 16, 12);
    const area = areaA + areaB;
    const contrast = sumFloatLanes(f32x4.replace_lane(f32x4.mul(gaps, gaps), 3, sizeCost));
    if (i32(a !== b) & i32(areaA * areaB * contrast < limit * area)) {
      const mean = f32x4.add(meanA, f32x4.mul(gaps, f32x4.splat(areaB / area)));
      // The larger stays the root, which keeps the trees flat.
      const root = a ^ ((a ^ b) & -u32(areaB > areaA));
      set<v128>(means, root, f32x4.replace_lane(mean, 3, area));
      set<u32>(parents, a ^ b ^ root, root);
      if (--regions.count === wanted) return;
    } else {
      kept = end;
    }
  }
  regions.bordersEnd = kept;
}

/** `sizeCost` is added to each squared difference of colour, so that small regions go first. */
export function mergePieces(address: usize, wanted: usize, sizeCost: f32): usize {
  const pieces = changetype<Pieces>(address);
  const regions = changetype<Regions>(reserve(offsetof<Regions>()));
  regions.count = pieces.count;
  regions.labelled = 0;
  regions.means = reserveArray<v128>(pieces.count);
  regions.parents = reserveArray<u32>(pieces.count);
  regions.labels = reserveZeros<u32>(pieces.count);
  regions.recent = reserveZeros<u8>(RECENT_BYTES);
  numberPieces(pieces, regions);
  listBorders(pieces, regions);
  // A pass that stops halfway favours the top of the image, so the last ones are small steps.
  for (
    let limit: f32 = sizeCost * 3;
    regions.count > wanted;
    limit *= regions.count > wanted + wanted / 2 ? 2 : 1.2
  )
    joinCheaper(regions, limit, sizeCost, wanted);
  return changetype<usize>(regions);
}
