import { get, set } from "@vl/core/kernel/array";
import { Search } from "./layout";

/** Moves `position`, a u32 per axis, to the start of the next row. */
export function nextRow(job: Search, position: usize): void {
  for (let axis: usize = 1; axis < job.axes; axis++) {
    const next = get<u32>(position, axis) + 1;
    const wraps = next === get<u32>(job.dims, axis);
    set<u32>(position, axis, wraps ? 0 : next);
    if (!wraps) return;
  }
}
