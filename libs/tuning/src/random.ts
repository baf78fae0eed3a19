/** Gives uniform numbers in (0, 1). */
export type Random = () => number;

function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** The stream that `keys` name, such as (seed, trial number, parameter): a hashed counter. */
export function createRandom(...keys: readonly (number | string)[]): Random {
  let [counter, salt] = [1, 2];
  for (const letter of keys.join('/')) {
    counter = mix(counter + letter.charCodeAt(0));
    salt = mix(salt ^ counter);
  }
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return (mix(mix(counter) ^ salt) + 0.5) / 2 ** 32;
  };
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** Student's t with three degrees of freedom. */
export function studentT3(random: Random): number {
  return (
    (Math.sqrt(3) * normal(random)) / Math.hypot(normal(random), normal(random), normal(random))
  );
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}
