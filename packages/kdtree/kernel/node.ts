// A node as searches read it. After its fields come its threshold, and where its cell starts and ends on its axis,
// in the points' type. For bytes these are four u8: where the low side ends and the high side starts, and where the
// cell ends and starts.
import { get, set } from "@vl/core/kernel/array";

export function nodeBytes(valueBytes: usize): usize {
  return offsetof<Node>() + (valueBytes === 1 ? 4 : valueBytes * 3);
}

/** The last byte value up to `end`, and above it the first from `start` on. */
function bytesAround(end: f64, start: f64): u32 {
  return <u32>max(0, min(floor(end), 255)) | ((<u32>max(0, min(ceil(start), 255))) << 8);
}

@unmanaged
export class Node {
  /** Each is a node, or the complement of a point. */
  low: i32;
  high: i32;
  axis: u32;

  @inline
  private split(): usize {
    return changetype<usize>(this) + offsetof<Node>();
  }

  setSplit(valueBytes: u32, threshold: f64, start: f64, end: f64): void {
    const split = this.split();
    if (valueBytes === 1) {
      store<u32>(split, bytesAround(threshold, threshold) | (bytesAround(end, start) << 16));
    } else if (valueBytes === 4) {
      set<f32>(split, 0, <f32>threshold);
      set<f32>(split, 1, <f32>start);
      set<f32>(split, 2, <f32>end);
    } else {
      set<f64>(split, 0, threshold);
      set<f64>(split, 1, start);
      set<f64>(split, 2, end);
    }
  }

  /** The whole of a node for bytes. */
  @inline
  fields(): v128 {
    return v128.load(changetype<usize>(this));
  }

  /** Side 0 is the low one. */
  @inline
  child(side: usize): i32 {
    return get<i32>(changetype<usize>(this), side);
  }

  /** The side that a value of the axis is on. */
  @inline
  sideOf<T extends number>(value: T): usize {
    const split = this.split();
    return sizeof<T>() === 1
      ? usize(<i32>value * 2 > <i32>load<u8>(split) + load<u8>(split, 1))
      : usize(value > load<T>(split));
  }

  /** How much further than the node's cell the other side is. */
  @inline
  further<T extends number>(value: T, isL1: bool): f64 {
    const split = this.split();
    if (sizeof<T>() === 1) {
      const byte = <i32>value;
      const outside = max(0, max(byte - load<u8>(split, 2), <i32>load<u8>(split, 3) - byte));
      const gap = max(outside, max(byte - load<u8>(split), <i32>load<u8>(split, 1) - byte));
      return <f64>((gap - outside) * (isL1 ? 1 : gap + outside));
    }
    // In vectors, whose maximum is far quicker. The cell's nearest value is the query's, clamped.
    const values = f64x2.splat(<f64>value);
    const start = f64x2.splat(<f64>load<T>(split, sizeof<T>()));
    const end = f64x2.splat(<f64>load<T>(split, sizeof<T>() * 2));
    const outside = <f64>value - f64x2.extract_lane(f64x2.pmin(f64x2.pmax(values, start), end), 0);
    const gap = <f64>value - <f64>load<T>(split);
    return isL1 ? abs(gap) - abs(outside) : gap * gap - outside * outside;
  }
}

export function nodeAt<T>(nodes: usize, index: i32): Node {
  return changetype<Node>(nodes + index * nodeBytes(sizeof<T>()));
}
