import { percent } from '@ektlab/base';
import { ratio } from '../fields/statistics.js';
import { componentOf, mapTensor, tensorAt, type TensorField } from '../fields/tensor.js';
import type { StartMismatch, TransportFrame } from './result.js';

/** The share of the energy through the edges that deserves a warning. */
const MUCH_ESCAPED = 0.01;
/** Less than this share of the energy outside the range of validity is an event's dilute rim. */
const MUCH_OUTSIDE = 0.05;

export function warningsAfter(frames: readonly TransportFrame[]): string[] {
  const warnings: string[] = [];
  const escaped = ratio(
    frames[frames.length - 1].observables.escaped,
    frames[0].observables.energy,
  );
  if (escaped > MUCH_ESCAPED) {
    warnings.push(
      `${percent(escaped)} of the energy left through the edge of the fixed grid. It is missing from the fields, and from all observables but v2, v3 and the anisotropy.`,
    );
  }
  const outside = Math.max(...frames.map(({ observables }) => observables.outsideValidity));
  if (outside > MUCH_OUTSIDE) {
    warnings.push(
      `Up to ${percent(outside)} of the energy was in cells outside the range of validity of these collisions. Check a small event of this kind against the solver.`,
    );
  }
  return warnings;
}

export function mismatchOf(given: TensorField, started: TensorField): StartMismatch {
  const changes = mapTensor(given, (values, name) =>
    componentOf(started, name).map((value, cell) => value - values[cell]),
  );
  let [total, energy, momentum, stress] = [0, 0, 0, 0];
  for (let cell = 0; cell < given.tt.length; cell++) {
    const { tt, tx, ty, tz, xx, xy, xz, yy, yz, zz } = tensorAt(changes, cell);
    total += Math.abs(given.tt[cell]);
    energy += Math.abs(tt);
    momentum += Math.hypot(tx, ty, tz);
    stress += Math.hypot(xx, xy, xy, yy, zz, xz, xz, yz, yz);
  }
  return {
    energy: ratio(energy, total),
    momentum: ratio(momentum, total),
    stress: ratio(stress, total),
  };
}
