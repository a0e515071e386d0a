export interface Random {
  /** Uniform in [0, 1). */
  next(): number;
  /** Uniform among the whole numbers from `low` to `high`, both included. */
  int(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
  permutation(length: number): number[];
}

/** A 32-bit counter, hashed. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x85ebca6b);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return ((z ^ (z >>> 15)) >>> 0) / 2 ** 32;
  };
  const int = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    permutation: (length) =>
      Array.from({ length }, (_, i) => [next(), i])
        .sort((a, b) => a[0] - b[0])
        .map(([, i]) => i),
  };
}
