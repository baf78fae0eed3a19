import { percent } from '@ektlab/base';
import { meanOverSlices, ratio } from '../fields/statistics.js';
import { componentOf, mapTensor, tensorAt, type TensorField } from '../fields/tensor.js';
import type { StartMismatch, TransportFrame } from './result.js';

/** The share of the energy through the edges that deserves a warning. */
const MUCH_ESCAPED = 0.01;
/** Less than this share of the energy outside the range of validity is an event's dilute rim. */
export const MUCH_OUTSIDE = 0.05;
/** The laboratory's energy and P_z are kept better than this, unless the slices are far too coarse. */
const MUCH_IMBALANCE = 1e-3;

function shareOutside({ observables, profiles }: TransportFrame): number {
  return profiles
    ? meanOverSlices(profiles.outsideValidity, profiles.energy)
    : observables.outsideValidity;
}

/** `passedLimits` is a sentence on what was outside the range of validity. */
export function warningsAfter(frames: readonly TransportFrame[], passedLimits?: string): string[] {
  const warnings: string[] = [];
  const [first, last] = [frames[0], frames[frames.length - 1]];
  const escaped = ratio(
    last.laboratory?.escapedEnergy ?? last.observables.escaped,
    (first.laboratory ?? first.observables).energy,
  );
  if (escaped > MUCH_ESCAPED) {
    warnings.push(
      last.laboratory
        ? `${percent(escaped)} of the laboratory's energy left the grid, through its ends along the beam or its open edges. It is counted in escapedEnergy, and is missing from the fields. To keep it, give the event on a grid that reaches farther.`
        : `${percent(escaped)} of the energy left through the edge of the fixed grid. It is missing from the fields, and from all observables but v2, v3 and the anisotropy.`,
    );
  }
  const outside = Math.max(...frames.map(shareOutside));
  if (outside > MUCH_OUTSIDE) {
    warnings.push(
      `Up to ${percent(outside)} of the energy was in cells outside the range of validity of these collisions. ` +
        `${passedLimits ? `${passedLimits} ` : ''}Check a small event of this kind against the solver.`,
    );
  }
  const { energyImbalance = 0, momentumImbalance = 0 } = last.laboratory ?? {};
  const imbalance = Math.max(Math.abs(energyImbalance), Math.abs(momentumImbalance));
  if (imbalance > MUCH_IMBALANCE) {
    warnings.push(
      `The laboratory's energy and P_z are kept only to ${percent(imbalance)}. Give the event on finer slices.`,
    );
  }
  return warnings;
}

export function mismatchOf(given: TensorField, started: TensorField): StartMismatch {
  const changes = mapTensor(given, (values, name) =>
    componentOf(started, name).map((value, cell) => value - values[cell]),
  );
  let [whole, energy, momentum, stress] = [0, 0, 0, 0];
  for (let cell = 0; cell < given.tt.length; cell++) {
    const { tt, tx, ty, tz, xx, xy, xz, yy, yz, zz } = tensorAt(changes, cell);
    whole += Math.abs(given.tt[cell]);
    energy += Math.abs(tt);
    momentum += Math.hypot(tx, ty, tz);
    stress += Math.hypot(xx, xy, xy, yy, zz, xz, xz, yz, yz);
  }
  return {
    energy: ratio(energy, whole),
    momentum: ratio(momentum, whole),
    stress: ratio(stress, whole),
  };
}
