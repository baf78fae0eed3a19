// A trial of a resolution: the event streams freely, which costs a small part of the run.
// All species stream alike, so gluons stand for the whole plasma.
import { isDeepStrictEqual } from 'node:util';
import { paceAt } from '../collisions/pacing.js';
import { noCollisions } from '../collisions/rta.js';
import { energyOf } from '../fields/event.js';
import { indexAlong, varying } from '../fields/lattice.js';
import { largestDifference, rangeOf } from '../fields/statistics.js';
import { componentOf, componentsOf, mapTensor, type TensorField } from '../fields/tensor.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import { isRapidity } from '../rays/flight.js';
import type { RayFan } from '../rays/rays.js';
import { createStepper } from '../state/stepper.js';
import type { Draft } from './draft.js';
import { layOut } from './resources.js';

/** Single precision blurs this share of the peak. */
const ROUNDING = 1e-5;
/** After so many collision times, nothing is left of the particles that streamed freely. */
const OPAQUE = 8;
/** Of a cell's collisions, the share that is counted on to blur the rings. `rta` blurs them more than this. */
const BLURRING = 0.5;

export interface Trial {
  readonly fan: RayFan;
  /** For each time at which it is measured, the ends of the flights that lead there. */
  readonly flights: readonly (readonly number[])[];
  readonly shifts: number;
}

/** From the hottest cell to the edge that is farthest from it, in fm of light's time. */
function wayOut({ event, axes, peak, period }: Draft): number {
  const hottest = energyOf(event).indexOf(peak);
  const ways = varying(axes).map((axis) => {
    const centre = indexAlong(axis, hottest) + 0.5;
    const way = Math.max(centre, axis.cells - centre) * axis.step;
    return isRapidity(axis, period.geometry) ? period.from * Math.expm1(way) : way;
  });
  return Math.max(0, ...ways);
}

/** Free streaming tells of a run while the event is on its lattice, and has a transparent part. */
function lastTimeOf(draft: Draft): number {
  const { geometry, from, to } = draft.period;
  const { periodic, fixedGrid, collisions } = draft.options;
  if (!periodic) return fixedGrid ? Math.min(to, from + wayOut(draft)) : to;
  const { least } = rangeOf(energyOf(draft.event));
  const coldest = temperatureOf(collisions.plasma, Math.max(least, 0));
  const path = (OPAQUE * HBAR_C) / (collisions.rate * paceAt(collisions, coldest) * coldest);
  return Math.min(to, geometry === 'box' ? from + path : from * (1 + path / (1.5 * from)) ** 1.5);
}

/** The flights of the run itself, up to that time. */
export function flightsOf(draft: Draft): number[][] {
  const { schedule, options } = draft;
  const last = lastTimeOf(draft);
  return schedule.intervals.flatMap((bounds, at) => {
    const end = Math.min(options.times[at + 1], last);
    return options.times[at] < last ? [[...bounds.slice(1).filter((time) => time < end), end]] : [];
  });
}

async function runTrial(draft: Draft, trial: Trial): Promise<TensorField[]> {
  const collisions = noCollisions();
  const steps = trial.flights.flat().length;
  const { layout, workers } = layOut(draft, collisions, { ...trial, steps });
  const stepper = createStepper(layout, { collisions, workers, signal: draft.options.signal });
  const tensors: TensorField[] = [];
  try {
    await stepper.fill(draft.event);
    for (const ends of trial.flights) {
      for (const end of ends) await stepper.flyTo(end);
      tensors.push((await stepper.measure()).tensor);
    }
  } finally {
    await stepper.close();
  }
  return tensors;
}

/** Runs trials. That of one shift is mostly one of the azimuths' again, so those on one ring are kept. */
export function createTrials(): typeof runTrial {
  const kept: { draft: Draft; trial: Trial; tensors: TensorField[] }[] = [];
  return async (draft, trial) => {
    const known = kept.find((each) => each.draft === draft && isDeepStrictEqual(each.trial, trial));
    if (known) return known.tensors;
    const tensors = await runTrial(draft, trial);
    if (trial.fan.w.length === 1) kept.push({ draft, trial, tensors });
    if (kept.length > 2) kept.shift();
    return tensors;
  };
}

/** A coarser trial, with as much of its difference from a finer one as collisions would leave at this time. */
export function blurred(
  { period: { geometry, from }, options: { collisions } }: Draft,
  coarse: TensorField,
  fine: TensorField,
  time: number,
): TensorField {
  // ∫ T dτ over the last T, which under expansion has fallen as τ^(−1/3).
  const path = geometry === 'box' ? time - from : 1.5 * time * (1 - (from / time) ** (2 / 3));
  const left = fine.tt.map((energy) => {
    const temperature = temperatureOf(collisions.plasma, Math.max(energy, 0));
    const rate = (collisions.rate * paceAt(collisions, temperature) * temperature) / HBAR_C;
    return Math.exp(-BLURRING * rate * path);
  });
  return mapTensor(fine, (values, name) => {
    const own = componentOf(coarse, name);
    return values.map((value, cell) => value + left[cell] * (own[cell] - value));
  });
}

/** The largest difference, over the range of T^ττ. That is the peak, or the size of a small wave. */
export function differenceOf(coarse: TensorField, fine: TensorField): number {
  const { least, peak } = rangeOf(fine.tt);
  const differences = componentsOf(fine).map(([name, values]) =>
    largestDifference(values, componentOf(coarse, name)),
  );
  const difference = Math.max(...differences);
  return difference > ROUNDING * peak ? difference / Math.max(peak - least, difference) : 0;
}
