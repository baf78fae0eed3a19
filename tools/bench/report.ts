import { rounded } from '@ektlab/base';
import { repeated, timed } from '../clock.js';
import { medianOf } from './statistics.js';

/** A bound that a measured figure should meet. */
export type Target = { atLeast: number } | { atMost: number };

/** Prints one measured figure, and whether it meets its target. */
export function report(label: string, value: number, unit: string, target?: Target): void {
  const figure = `${rounded(value, 3)} ${unit}`;
  console.log(
    `${label.padEnd(72)} ${figure.padEnd(20)} ${target ? verdict(value, target) : ''}`.trimEnd(),
  );
}

/** Prints an error. Unlike a time it does not depend on the machine, so a miss fails the benchmark. */
export function check(label: string, error: number, unit: string, atMost: number): void {
  report(label, error, unit, { atMost });
  if (!(error <= atMost)) process.exitCode = 1;
}

function verdict(value: number, target: Target): string {
  const [met, bound] =
    'atLeast' in target
      ? [value >= target.atLeast, `≥ ${target.atLeast}`]
      : [value <= target.atMost, `≤ ${target.atMost}`];
  return `${met ? 'meets' : 'MISSES'} ${bound}`;
}

/** The median wall time of `work` in seconds, after one call to warm it up. */
export async function medianSeconds(work: () => unknown, repeats: number): Promise<number> {
  await work();
  const runs = await repeated(repeats, () => timed(work));
  return medianOf(runs.map(({ wallSeconds }) => wallSeconds));
}
