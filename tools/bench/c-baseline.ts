// Builds and runs tools/baseline, the plain C elastic kernel that benchmarks measure against.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Distribution, Grid } from '@ektlab/grids';
import { scratchFolder } from '../scratch.js';
import { meanOf } from './statistics.js';

/** One call of the baseline on its squeezed state, averaged over four seeds. */
export interface BaselineRun {
  /** CPU time. */
  readonly seconds: number;
  /** The mean over nodes of the variance of p³ ∂f/∂t. */
  readonly noise: number;
  /** noise × seconds, which for plain Monte Carlo does not depend on the number of scatterings. */
  readonly cost: number;
  readonly pzzRate: number;
}

/** The baseline's state. Its grid is `createGrid({ shape })`, and its λ is 10. */
export const squeezedState: Distribution = (p, cosTheta, phi) => {
  const across = p * Math.sqrt(1 - cosTheta ** 2);
  const size = Math.hypot(
    0.8 * across * Math.cos(phi),
    1.2 * across * Math.sin(phi),
    2.5 * p * cosTheta,
  );
  return (3 * Math.exp((-2 * size ** 2) / 27)) / size;
};

/** The baseline's measure of noise, from independent estimates of ∂f/∂t. */
export function noiseOf(grid: Grid, estimates: readonly Float64Array[]): number {
  let sum = 0;
  for (let node = 0; node < grid.size; node++) {
    const values = estimates.map(
      (rates) => rates[node] * grid.p[Math.floor(node / grid.rays)] ** 3,
    );
    const mean = meanOf(values);
    for (const value of values) sum += (value - mean) ** 2;
  }
  return sum / (estimates.length - 1) / grid.size;
}

/** Compiles the baseline with `$CC`, or else `cc`, and runs it four times with `events` each. */
export function runBaseline(shape: readonly number[], events: number): BaselineRun {
  const compiler = process.env.CC ?? 'cc';
  const source = fileURLToPath(new URL('../baseline/main.c', import.meta.url));
  const program = join(scratchFolder(), 'baseline');
  try {
    execFileSync(compiler, ['-O3', '-march=native', source, '-lm', '-o', program]);
  } catch (cause) {
    throw new Error(`"${compiler}" did not build the baseline. Set CC to a C compiler.`, {
      cause,
    });
  }
  const output = execFileSync(program, [...shape, events].map(String), { encoding: 'utf8' });
  return JSON.parse(output) as BaselineRun;
}
