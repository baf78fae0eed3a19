import { rounded } from '@ektlab/base';
import { median } from 'd3-array';

/** A bound that a measured figure should meet. */
export type Target = { atLeast: number } | { atMost: number };

/** Prints one measured figure, and whether it meets its target. */
export function report(label: string, value: number, unit: string, target?: Target): void {
  const figure = `${rounded(value, 3)} ${unit}`;
  console.log(
    `${label.padEnd(72)} ${figure.padEnd(20)} ${target ? verdict(value, target) : ''}`.trimEnd(),
  );
}

function verdict(value: number, target: Target): string {
  const [met, bound] =
    'atLeast' in target
      ? [value >= target.atLeast, `≥ ${target.atLeast}`]
      : [value <= target.atMost, `≤ ${target.atMost}`];
  return `${met ? 'meets' : 'MISSES'} ${bound}`;
}

export function medianOf(values: readonly number[]): number {
  return median(values) ?? NaN;
}

/** The median wall time of `work` in seconds, after one call to warm it up. */
export async function medianSeconds(work: () => unknown, repeats: number): Promise<number> {
  await work();
  const times: number[] = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return medianOf(times);
}
