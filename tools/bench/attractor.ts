// Bjorken expansion with three flavours, against the attractor 𝓔(w̃) of G. Giacalone, A. Mazeliauskas
// and S. Schlichting, arXiv:1908.02866.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ATTRACTOR = 'qcd/attractor.tsv';

export const percentOff = (found: number, expected: number): number =>
  100 * Math.abs(found / expected - 1);

export function rowsOf(table: string): number[][] {
  const lines = table.split('\n').filter((line) => /^\d/.test(line));
  return lines.map((line) => line.trim().split(/\s+/).map(Number));
}

/** y at `x`, linear in the logarithms of both between the points of a curve. */
export function curveAt(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = xs.findIndex((own) => own >= x);
  const share = Math.log(x / xs[above - 1]) / Math.log(xs[above] / xs[above - 1]);
  return ys[above - 1] * (ys[above] / ys[above - 1]) ** share;
}

/** The largest difference from the table for w̃ from 0.1 to 3, in percent, with its η/s = 1 in w̃ and with the run's own. */
export function attractorErrors(
  folder: string,
  times: readonly number[],
  { temperature, wTilde }: Readonly<Record<string, readonly number[]>>,
): { asTabulated: number; withOwn: number } {
  const attractor = rowsOf(readFileSync(join(folder, ATTRACTOR), 'utf8'));
  // 𝓔 is τ^(4/3) e over its limit, which viscous hydrodynamics gives from the last time.
  const scaled = times.map((tau, i) => Math.cbrt(tau) * temperature[i]);
  const limit = scaled[times.length - 1] / (1 - 1 / (6 * Math.PI * wTilde[times.length - 1]));
  const energies = scaled.map((value) => (value / limit) ** 4);
  const points = attractor.filter(([w]) => w >= 0.1 && w <= 3);
  const worstAgainst = (scaledTimes: readonly number[]): number =>
    Math.max(...points.map(([w, own]) => percentOff(curveAt(scaledTimes, energies, w), own)));
  return {
    asTabulated: worstAgainst(times.map((tau, i) => (tau * temperature[i]) / (4 * Math.PI))),
    withOwn: worstAgainst(wTilde),
  };
}
