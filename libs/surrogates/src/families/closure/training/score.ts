// How far a closure's homogeneous evolutions are from the solver's, and how that changes with a frame.
import type { Plasma } from '@ektlab/grids';
import { mean, range, sum } from 'd3-array';
import { ENERGY } from '../../../../assembly/closure/layout.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import type { Closure } from '../cell/closure.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { createEvolver, type ClosureFrame } from '../homogeneous/evolution.js';
import type { ClosureMoments } from '../homogeneous/moments.js';

/** The errors that count as 1. Past `KNEE` times that, the loss of training grows only linearly. */
const TOLERANCES = { number: 0.02, energy: 0.005, p2: 0.05, pressure: 0.005, quarkShare: 0.01 };
const KNEE = 2;

/** The largest error in the number, the energy, a pressure or the quarks' share, over its tolerance. */
export function frameError(own: ClosureMoments, solver: ClosureMoments): number {
  const errors = [
    ...(['number', 'energy'] as const).map(
      (name) => (own[name] / solver[name] - 1) / TOLERANCES[name],
    ),
    ...(['pxx', 'pyy', 'pzz'] as const).map(
      (name) => (own[name] / own.energy - solver[name] / solver.energy) / TOLERANCES.pressure,
    ),
    ((own.quarkShare ?? 0) - (solver.quarkShare ?? 0)) / TOLERANCES.quarkShare,
  ];
  return Math.max(...errors.map(Math.abs));
}

/** The mean square, over whole evolutions, of each one's worst error. */
export function evolutionLoss(
  closureAt: (lambda: number) => Closure,
  evolutions: readonly SolvedEvolution[],
): number {
  const squares = evolutions.map(({ lambda, start, solver }) => {
    const frames = start.times.map(createEvolver(closureAt(lambda))(start));
    return Math.max(...frames.map(({ moments }, at) => frameError(moments, solver[at]))) ** 2;
  });
  return mean(squares) ?? NaN;
}

/**
 * How half the sum of a frame's squared errors changes with the logarithm of each moment on each
 * ray, as [channel][ray]. The frame is axially symmetric.
 */
export function errorSlopes(
  plasma: Plasma,
  { moments: own, cell }: ClosureFrame,
  solver: ClosureMoments,
): { slopes: Float64Array; squares: number } {
  let squares = 0;
  function slope(error: number, tolerance: number): number {
    const value = error / tolerance / Math.hypot(tolerance, error / KNEE);
    squares += error * value;
    return value;
  }
  const { z, share } = cell.rays;
  const count = share.length;
  const shares = thermalShares(plasma);
  const [plOverE, quarkShare] = [own.pzz / own.energy, own.quarkShare ?? 0];
  const forPressure = slope(plOverE - solver.pzz / solver.energy, TOLERANCES.pressure);
  const forQuarks = slope(quarkShare - (solver.quarkShare ?? 0), TOLERANCES.quarkShare);
  const slopes = Float64Array.from(
    cell.moments,
    (value, at) => value * share[at % count] * shares[Math.floor(at / count)],
  );
  (['number', 'energy', 'p2'] as const).forEach((name, n) => {
    const rows = range(n, shares.length, POWERS.length).map((channel) =>
      slopes.subarray(channel * count, (channel + 1) * count),
    );
    const total = sum(rows, (row) => sum(row));
    const forTotal = slope(Math.log(own[name] / solver[name]), TOLERANCES[name]);
    rows.forEach((row, species) => {
      const chemistry = forQuarks * (Number(species > 0) - quarkShare);
      for (let ray = 0; ray < count; ray++) {
        const ofEnergy = n === ENERGY ? chemistry + forPressure * (z[ray] ** 2 - plOverE) : 0;
        row[ray] *= (forTotal + ofEnergy) / total;
      }
    });
  });
  return { slopes, squares };
}
