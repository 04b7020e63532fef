import { Random } from "@vl/core";
import { thrown } from "@vl/fixtures";
import { expect, test } from "vitest";

test("the published MT19937 numbers", () => {
  const random = new Random(5489);
  const numbers = Array.from({ length: 10_000 }, () => random.uint32());
  expect([numbers[0], numbers[9999]]).toEqual([3499211612, 4123659995]);
  expect(new Random([0x123, 0x234, 0x345, 0x456]).uint32()).toBe(1067595299);
});

test("each draw follows from the 32-bit numbers", () => {
  const [random, twin] = [new Random(3), new Random(3)];
  const u = () => twin.uint32();
  expect(random.int31()).toBe(Math.floor(u() / 2));
  expect(random.real1()).toBe(u() / 4294967295);
  expect(random.real2()).toBe(u() / 4294967296);
  expect(random.real3()).toBe((u() + 0.5) / 4294967296);
  expect(random.res53()).toBe((Math.floor(u() / 32) * 67108864 + Math.floor(u() / 64)) / 9007199254740992);
  expect(random.index(1000)).toBe(u() % 1000);
  expect(random.shuffle(["a", "b"])).toEqual(u() % 2 ? ["a", "b"] : ["b", "a"]);
});

test("a state survives JSON and goes on where it was", () => {
  const random = new Random(9);
  for (let i = 0; i < 700; i++) random.uint32();
  const copy = Random.fromState(JSON.parse(JSON.stringify(random.getState())));
  for (let i = 0; i < 700; i++) expect(copy.uint32()).toBe(random.uint32());
});

test("bad seeds, states and counts are refused", () => {
  for (const seed of [-1, 1.5, 2 ** 32, "1", [], [1, -1], null])
    expect(thrown(() => new Random(seed))).toMatch(/seed must be/);
  for (const state of [
    undefined,
    { words: [1], position: 0 },
    { ...new Random().getState(), position: 625 },
  ]) {
    expect(thrown(() => Random.fromState(state))).toMatch(/state must be/);
  }
  expect(thrown(() => new Random().index(0))).toMatch(/count must be/);
});
