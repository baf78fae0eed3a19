/** A seeded stream of pseudo-random numbers. */
export interface Random {
  /** Uniform in (low, high), by default (0, 1). */
  uniform(low?: number, high?: number): number;
  /** Uniform over the integers from `low` to `high`, both included. */
  integer(low: number, high: number): number;
  /** Standard normal. */
  normal(): number;
}

function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 0;
}

/** A 32-bit seed for the part of a computation that `keys` name, such as (seed, 'shard', 3). */
export function deriveSeed(...keys: readonly (number | string)[]): number {
  let hash = 0x9e3779b9;
  for (const letter of keys.join('/')) hash = scramble(hash + letter.charCodeAt(0));
  return hash;
}

/** The stream that `keys` name, from the sfc32 generator. */
export function createRandom(...keys: readonly (number | string)[]): Random {
  let [a, b, c] = ['a', 'b', 'c'].map((word) => deriveSeed(word, ...keys));
  let counter = 1;

  function uniform(low = 0, high = 1): number {
    const word = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return low + ((high - low) * ((word >>> 0) + 0.5)) / 2 ** 32;
  }

  return {
    uniform,
    integer: (low, high) => Math.floor(uniform(low, high + 1)),
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
