/** The next state of Marsaglia's xorshift, which kernels seed from the caller's generator. 0 stays 0. */
export function xorshift(previous: u32): u32 {
  let state = previous ^ (previous << 13);
  state ^= state >> 17;
  return state ^ (state << 5);
}
