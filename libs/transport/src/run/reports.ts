import { percent } from '@ektlab/base';
import type { Lattice } from '../fields/lattice.js';
import { ratio } from '../fields/observables.js';
import { TENSOR_COMPONENTS, type TensorField } from '../fields/tensor.js';
import type { Layout } from './job.js';
import { energyOf, type InitialEvent, type Observables, type StartMismatch } from './options.js';

/** The share of the peak at an open edge, and of the energy through it, that deserve a warning. */
const CUT_OFF = 0.01;
const MUCH_ESCAPED = 0.01;
/** Less than this share of the energy outside the range of validity is an event's dilute rim. */
const MUCH_OUTSIDE = 0.05;

function mostAtEdge({ nx, ny }: Lattice, energy: Float64Array): number {
  const isEnd = (index: number, cells: number): boolean =>
    cells > 1 && (index === 0 || index === cells - 1);
  return energy.reduce(
    (most, value, cell) =>
      value > most && (isEnd(cell % nx, nx) || isEnd(Math.floor(cell / nx), ny)) ? value : most,
    0,
  );
}

export function cutOffWarnings(event: InitialEvent, { periodic, peak }: Layout): string[] {
  const edge = periodic ? 0 : ratio(mostAtEdge(event.lattice, energyOf(event)), peak);
  if (edge <= CUT_OFF) return [];
  return [
    `The event is cut off by the edge of its grid, where its energy density is up to ${percent(edge)} of the peak. Beyond the edge is vacuum: give the event on a larger grid, or use periodic edges.`,
  ];
}

export function warningsAfter(frames: readonly Observables[]): string[] {
  const warnings: string[] = [];
  const escaped = ratio(frames[frames.length - 1].escaped, frames[0].energy);
  if (escaped > MUCH_ESCAPED) {
    warnings.push(
      `${percent(escaped)} of the energy left through the edge of the fixed grid. It is missing from the fields, and from all observables but v2, v3 and the anisotropy.`,
    );
  }
  const outside = Math.max(...frames.map(({ outsideValidity }) => outsideValidity));
  if (outside > MUCH_OUTSIDE) {
    warnings.push(
      `Up to ${percent(outside)} of the energy was in cells outside the range of validity of these collisions. Check a small event of this kind against the solver.`,
    );
  }
  return warnings;
}

export function mismatchOf(given: TensorField, started: TensorField): StartMismatch {
  let [total, energy, momentum, stress] = [0, 0, 0, 0];
  for (let cell = 0; cell < given.tt.length; cell++) {
    const [tt, tx, ty, xx, xy, yy, zz] = TENSOR_COMPONENTS.map(
      (name) => started[name][cell] - given[name][cell],
    );
    total += Math.abs(given.tt[cell]);
    energy += Math.abs(tt);
    momentum += Math.hypot(tx, ty);
    stress += Math.hypot(xx, xy, xy, yy, zz);
  }
  return {
    energy: ratio(energy, total),
    momentum: ratio(momentum, total),
    stress: ratio(stress, total),
  };
}
