/** One search: its input, then what each stage leaves for the next. Every array is an address. */
@unmanaged
export class Search {
  image: usize;
  samples: usize;
  levels: usize;
  /** u32 per axis. Only a lone axis may have size 1. */
  dims: usize;
  axes: usize;
  width: usize;
  fullConnectivity: bool;
  delta: usize;
  minPixels: u32;
  maxPixels: u32;
  maxVariation: f32;
  minDiversity: f32;
  stats: usize;

  /** i32 per sample: the complement of its basin's number or, until resolved, a lower sample's index. */
  basinOf: usize;
  basinCount: usize;
  /** `Join`s in raster order, and the end of that list. */
  joins: usize;
  joinsEnd: usize;
  /** Pairs of u32 basins in level order, and u32 per level: where its pairs end. */
  sortedJoins: usize;
  joinEnds: usize;
  /** Whole rows, few enough that sorting them needs little room. */
  blockSamples: usize;
  blocks: usize;
  /** `basinOf`, once each block is in (level, index) order: u32 basins, which the tree replaces with nodes. */
  byLevel: usize;
  /** u32 per block, for each level and one more: where it starts in `byLevel`. */
  levelStarts: usize;

  /** `Node`s in level order, from 1: node 0 stands for none. The last is the root. */
  nodes: usize;
  /** u32 per level and one more: its first node. */
  firstNodes: usize;
  /** i32 per node: the smallest region that contains it, or -1. */
  regionOf: usize;
  /** `Region`s in falling order, so parents come first. */
  regions: usize;
  regionCount: usize;
  /** Doubles for each region in rising order; `moments` has the fields. */
  results: usize;
}

/** Two basins that touch at a level. */
@unmanaged
export class Join {
  level: u32;
  first: u32;
  second: u32;
}

@unmanaged
export class Node {
  parent: u32;
  area: u32;
}

@unmanaged
export class Region {
  level: u32;
  area: u32;
  variation: f32;
  parent: i32;
  seed: u32;
}

export function nodeAt(nodes: usize, index: usize): Node {
  return changetype<Node>(nodes + index * offsetof<Node>());
}

export function regionAt(regions: usize, index: usize): Region {
  return changetype<Region>(regions + index * offsetof<Region>());
}

export function levelStartsOf(job: Search, block: usize): usize {
  return job.levelStarts + block * (job.levels + 1) * 4;
}

/** For either size of sample: a copy of each caller for each size would cost more bytes than it saves time. */
export function levelAt(job: Search, sample: usize): u32 {
  return <u32>load<u16>(job.image + (sample << usize(job.levels > 256))) & <u32>(job.levels - 1);
}
