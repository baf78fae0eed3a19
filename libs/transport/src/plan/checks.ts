// What can be told of a run from its event alone.
import { InputError, percent } from '@ektlab/base';
import type { InitialEvent } from '../fields/event.js';
import {
  assertAxes,
  axesOf,
  cellCount,
  indexAlong,
  openAxes,
  profileAlong,
  shapeOf,
  type Axis,
} from '../fields/lattice.js';
import { ratio } from '../fields/statistics.js';
import { componentsOf } from '../fields/tensor.js';
import { isRapidity } from '../rays/flight.js';
import type { Geometry } from '../rays/rays.js';
import { assertLatticeFits } from './memory.js';
import type { PlanOptions } from './options.js';

/** The share of the peak at an open edge that deserves a warning. */
const CUT_OFF = 0.01;
const INDEX_NAMES = { x: 'column', y: 'row', z: 'slice' };
const RANGES = {
  any: { least: -Infinity, most: Infinity, wanted: 'finite values' },
  energy: { least: 0, most: Infinity, wanted: 'finite values of at least 0' },
  share: { least: 0, most: 1, wanted: 'values from 0 to 1' },
};

function assertField(
  name: string,
  field: Float64Array,
  axes: readonly Axis[],
  { least, most, wanted }: (typeof RANGES)['any'],
): void {
  if (field.length !== cellCount(axes)) {
    throw new InputError(
      `${name} has ${field.length} values. Give one for each of the ${shapeOf(axes)} cells.`,
    );
  }
  const cell = field.findIndex(
    (value) => !(Number.isFinite(value) && value >= least && value <= most),
  );
  if (cell < 0) return;
  const place = axes.map((axis) => `${INDEX_NAMES[axis.name]} ${indexAlong(axis, cell)}`);
  throw new InputError(
    `${name} is ${field[cell]} in ${place.join(' and ')}, counted from 0. Give ${wanted}.`,
  );
}

export function assertEvent(event: InitialEvent, options: PlanOptions): void {
  const { start, squeeze } = options;
  const axes = axesOf(event.lattice);
  assertAxes(axes);
  // Reading through the values of a huge event takes seconds.
  assertLatticeFits(event.lattice, options.times.length, options.memoryLimit);
  if (event.quarkShare) assertField("The quarks' share", event.quarkShare, axes, RANGES.share);
  if ('energy' in event)
    return assertField('The energy density', event.energy, axes, RANGES.energy);
  for (const [name, values] of componentsOf(event.tensor)) {
    assertField(`The tensor's component ${name}`, values, axes, RANGES.any);
  }
  if (start !== undefined || squeeze !== undefined) {
    throw new InputError(
      `The event is a whole tensor, which fixes how it starts. Leave out the ${start ? `start "${start}"` : `squeeze ${squeeze}`}.`,
    );
  }
}

/** Single precision holds this range with room for the dilute edges. 0 is an empty event. */
export function assertPeak(peak: number): void {
  if (peak === 0 || (peak >= 1e-9 && peak <= 1e15)) return;
  throw new InputError(
    `The largest energy density is ${peak} GeV/fm³, outside the range from 1e-9 to 1e15. Check the event's units.`,
  );
}

export function cutOffWarnings(
  axes: readonly Axis[],
  energy: Float64Array,
  peak: number,
  geometry: Geometry,
): string[] {
  const [edge, end] = [false, true].map((isEta) => {
    const some = openAxes(axes).filter((axis) => isRapidity(axis, geometry) === isEta);
    const profiles = some.map((axis) => profileAlong(axis, energy, 'largest'));
    return ratio(Math.max(0, ...profiles.flatMap((own) => [own[0], own[own.length - 1]])), peak);
  });
  const warnings: string[] = [];
  if (edge > CUT_OFF) {
    warnings.push(
      `The event is cut off by the edge of its grid, where its energy density is up to ${percent(edge)} of the peak. Beyond the edge is vacuum: give the event on a larger grid, or use periodic edges.`,
    );
  }
  if (end > CUT_OFF) {
    warnings.push(
      `The event is cut off at an end in η, where its energy density is up to ${percent(end)} of the peak. Beyond the end is vacuum, which reaches inwards by up to ln(τ/τ₀). If those slices matter, give the event over a wider range of η.`,
    );
  }
  return warnings;
}
