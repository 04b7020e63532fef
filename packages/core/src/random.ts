import { reject } from "./errors";
import { checkExclusive, integerOption } from "./options";

const WORDS = 624;
const SHIFT = 397;
const MAX_UINT32 = 0xffffffff;

/** A generator's whole state, as plain data that survives JSON. */
export interface RandomState {
  words: number[];
  position: number;
}

function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

function spread(word: number, factor: number): number {
  return Math.imul(word ^ (word >>> 30), factor);
}

function seedWithInteger(words: Int32Array, seed: number): void {
  words[0] = seed;
  for (let i = 1; i < WORDS; i++) words[i] = spread(words[i - 1], 1812433253) + i;
}

function seedWithArray(words: Int32Array, key: readonly number[]): void {
  seedWithInteger(words, 19650218);
  let at = 1;
  const mix = (factor: number, addend: number): void => {
    words[at] = (words[at] ^ spread(words[at - 1], factor)) + addend;
    if (++at < WORDS) return;
    words[0] = words[WORDS - 1];
    at = 1;
  };
  for (let step = 0; step < Math.max(WORDS, key.length); step++) {
    mix(1664525, key[step % key.length] + (step % key.length));
  }
  for (let step = 1; step < WORDS; step++) mix(1566083941, -at);
  words[0] = 0x80000000;
}

function twist(words: Int32Array): void {
  for (let i = 0; i < WORDS; i++) {
    const joined = (words[i] & 0x80000000) | (words[i + 1 < WORDS ? i + 1 : 0] & 0x7fffffff);
    const far = words[i + SHIFT < WORDS ? i + SHIFT : i + SHIFT - WORDS];
    words[i] = far ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
  }
}

/**
 * The Mersenne Twister MT19937, drawing the same numbers as VLFeat's generator.
 * @example new Random(5489).uint32(); // 3499211612
 */
export class Random {
  private readonly words: Int32Array = new Int32Array(WORDS);
  private position: number = WORDS;

  /** Seeds with an unsigned 32-bit integer or an array of them. */
  constructor(seed: number | readonly number[] = 0) {
    if (isUint32(seed)) seedWithInteger(this.words, seed);
    else if (Array.isArray(seed) && seed.length > 0 && Array.from(seed).every(isUint32))
      seedWithArray(this.words, seed);
    else
      reject("INVALID_OPTION", "seed", `a whole number from 0 to ${MAX_UINT32}, or an array of them`, seed);
  }

  /** A generator that goes on from a state given by `getState`. */
  static fromState(state: RandomState): Random {
    const random = new Random();
    random.setState(state);
    return random;
  }

  /** Goes on from a state given by `getState`. */
  setState(state: RandomState): void {
    const { words, position } = state ?? {};
    const hasWords = Array.isArray(words) && words.length === WORDS && Array.from(words).every(isUint32);
    if (!hasWords || !words.some(Boolean) || !isUint32(position) || position > WORDS) {
      reject("INVALID_INPUT", "state", "a result of Random's getState()", state);
    }
    this.words.set(words);
    this.position = position;
  }

  /** The state, as plain data that `setState` or `Random.fromState` restores. */
  getState(): RandomState {
    return { words: Array.from(this.words, (word) => word >>> 0), position: this.position };
  }

  /** A whole number in [0, 2³²). */
  uint32(): number {
    if (this.position === WORDS) {
      twist(this.words);
      this.position = 0;
    }
    let word = this.words[this.position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  /** A whole number in [0, 2³¹). */
  int31(): number {
    return this.uint32() >>> 1;
  }

  /** A number in [0, 1]. */
  real1(): number {
    return this.uint32() / MAX_UINT32;
  }

  /** A number in [0, 1). */
  real2(): number {
    return this.uint32() / 2 ** 32;
  }

  /** A number in (0, 1). */
  real3(): number {
    return (this.uint32() + 0.5) / 2 ** 32;
  }

  /** A number in [0, 1) with 53 random bits, from two draws. */
  res53(): number {
    return ((this.uint32() >>> 5) * 2 ** 26 + (this.uint32() >>> 6)) / 2 ** 53;
  }

  /** A whole number in [0, count): the next draw modulo `count`. */
  index(count: number): number {
    if (!Number.isInteger(count) || count < 1 || count > 2 ** 32) {
      reject("INVALID_INPUT", "count", "a whole number from 1 to 2³²", count);
    }
    return this.uint32() % count;
  }

  /** Shuffles `items` in place and returns them. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    if (typeof items !== "object" || !Number.isInteger(items?.length)) {
      reject("INVALID_INPUT", "items", "an array", items);
    }
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.index(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}

/** The options of a function that draws random numbers. */
export interface RandomOptions {
  /** Seeds a new generator. Default 0. */
  seed?: number;
  /** A generator to draw from, which advances. Not together with `seed`. */
  random?: Random;
}

/** The generator that a call's `seed` or `random` option asks for. */
export function randomOption(options: RandomOptions): Random {
  checkExclusive(options, "seed", "random");
  const { seed = 0, random } = options;
  if (random === undefined) return new Random(integerOption("seed", seed, 0, MAX_UINT32));
  // By its methods, since it may come from another copy of core.
  if (typeof random?.getState !== "function")
    reject("INVALID_OPTION", "random", "a Random of @vl/core", random);
  return random;
}

/** Advances a generator past draws that are made elsewhere, and returns it. */
export function skipDraws(random: Random, count: number): Random {
  for (let draw = 0; draw < count; draw++) random.uint32();
  return random;
}
