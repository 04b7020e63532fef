import { Random } from "@vl/core";

/**
 * Runs `work` on a copy of the caller's generator, so that other uses of it meanwhile cannot change the result.
 * The caller's then goes on from where the copy ended.
 */
export async function withOwnRandom<Result>(
  random: Random,
  work: (own: Random) => Promise<Result>,
): Promise<Result> {
  const own = Random.fromState(random.getState());
  const result = await work(own);
  random.setState(own.getState());
  return result;
}
