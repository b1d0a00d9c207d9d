/** Seeded randomness. The state is one plain number, so it can be checkpointed. */
export interface Random {
  state: number;
}

/** A number in [0, 1) that depends only on `key` (any whole number up to 2^53) and `seed`. */
export function hashToUnit(key: number, seed: number): number {
  let bits = Math.imul((key >>> 0) ^ Math.imul(seed, 0x9e3779b1), 0x85ebca6b) ^ Math.floor(key / 2 ** 32);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
}

export function seededRandom(seed: number): Random {
  return { state: Math.floor(hashToUnit(Math.abs(seed), seed < 0 ? 2 : 1) * 2 ** 32) };
}

/** In [0, 1). */
export function nextUnit(random: Random): number {
  return hashToUnit(random.state++, 0x5bd1e995);
}

/** From 0 up to, not including, `count`. */
export function nextIndex(random: Random, count: number): number {
  return Math.floor(nextUnit(random) * count);
}

export function shuffle<T>(random: Random, items: T[]): T[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = nextIndex(random, i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}
