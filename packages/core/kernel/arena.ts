// Kernels get memory from the loader, which enforces the limit and takes it all back after each call.

/**
 * Uninitialised bytes, 64-aligned; the size is a double so that it cannot wrap. A vector load may overrun
 * either end by 64 bytes. Consecutive blocks are adjacent when their sizes are multiples of 64.
 */
export declare function reserve(bytes: f64): usize;

/** Gives back `block` and everything reserved after it. */
export declare function release(block: usize): void;

/** An uninitialised array. */
export function reserveArray<T>(count: usize): usize {
  return reserve(<f64>count * <f64>sizeof<T>());
}

export function reserveZeroBytes(bytes: f64): usize {
  const block = reserve(bytes);
  memory.fill(block, 0, <usize>bytes);
  return block;
}

export function reserveZeros<T>(count: usize): usize {
  return reserveZeroBytes(<f64>count * <f64>sizeof<T>());
}
