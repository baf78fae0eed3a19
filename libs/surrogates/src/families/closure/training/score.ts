import type { Closure } from '../cell/closure.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { createEvolver, type ClosureFrame } from '../homogeneous/evolution.js';
import type { ClosureMoments } from '../homogeneous/moments.js';

/** An error in number counts a quarter as much as one in the energy or a pressure. */
const NUMBER_WEIGHT = 0.25;

export function frameError(own: ClosureMoments, solver: ClosureMoments): number {
  const pressures = (['pxx', 'pyy', 'pzz'] as const).map(
    (name) => own[name] / own.energy - solver[name] / solver.energy,
  );
  const number = NUMBER_WEIGHT * (own.number / solver.number - 1);
  return Math.max(...[own.energy / solver.energy - 1, number, ...pressures].map(Math.abs));
}

/** The mean square, over whole evolutions, of each one's worst error. */
export function evolutionLoss(closure: Closure, evolutions: readonly SolvedEvolution[]): number {
  const begin = createEvolver(closure);
  const worst = evolutions.map(({ start, solver }) =>
    Math.max(
      ...start.times.map(begin(start)).map(({ moments }, at) => frameError(moments, solver[at])),
    ),
  );
  return worst.reduce((sum, error) => sum + error ** 2, 0) / worst.length;
}

/** The errors that count as 1 in the loss of training. Past `KNEE` times that, the loss grows only linearly. */
const TOLERANCES = { number: 0.012, energy: 0.004, p2: 0.05, pressure: 0.004 };
const KNEE = 3;

/** How that loss changes with the logarithm of each moment on each ray of an axial frame, as [channel][ray]. */
export function errorSlopes(
  { moments: own, cell }: ClosureFrame,
  solver: ClosureMoments,
): Float64Array {
  const slope = (error: number, tolerance: number): number =>
    error / tolerance / Math.hypot(tolerance, error / KNEE);
  const { z, share } = cell.rays;
  const count = share.length;
  const plOverE = own.pzz / own.energy;
  const forPressure = slope(plOverE - solver.pzz / solver.energy, TOLERANCES.pressure);
  const slopes = new Float64Array(cell.moments.length);
  (['number', 'energy', 'p2'] as const).forEach((name, n) => {
    const parts = Array.from(share, (each, ray) => each * cell.moments[n * count + ray]);
    const total = parts.reduce((sum, part) => sum + part);
    const forTotal = slope(Math.log(own[name] / solver[name]), TOLERANCES[name]);
    parts.forEach((part, ray) => {
      const pressure = name === 'energy' ? forPressure * (z[ray] ** 2 - plOverE) : 0;
      slopes[n * count + ray] = ((forTotal + pressure) * part) / total;
    });
  });
  return slopes;
}
