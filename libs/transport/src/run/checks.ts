import { assertWhole, InputError } from '@ektlab/base';
import { assertLattice, type Lattice } from '../fields/lattice.js';
import { TENSOR_COMPONENTS } from '../fields/tensor.js';
import { GEOMETRIES } from '../rays/rays.js';
import { STARTS } from '../starts/spectrum.js';
import type { InitialEvent, TransportOptions } from './options.js';

function assertChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(`The ${name} "${value}" is not known. Use ${choices.join(' or ')}.`);
}

function assertRange(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (value >= least && value <= most)) return;
  throw new InputError(`${name} is ${value}. Give a number from ${least} to ${most}.`);
}

function assertTimes({ times, geometry = 'bjorken' }: TransportOptions): void {
  const rising = times.every((time, at) => Number.isFinite(time) && !(time <= times[at - 1]));
  if (times.length === 0 || !rising) {
    throw new InputError(`The times are "${times.join(',')}". Give finite times in rising order.`);
  }
  if (geometry === 'box') return;
  if (!(times[0] > 0)) {
    throw new InputError(
      `The first time is ${times[0]}, but a Bjorken expansion starts at τ > 0. Give a later one, such as 0.2, or use the box geometry.`,
    );
  }
  assertRange('The last time over the first', times[times.length - 1] / times[0], 1, 1e6);
}

export function assertOptions(options: TransportOptions): void {
  const { start, squeeze, azimuths, workers } = options;
  assertChoice('geometry', options.geometry, GEOMETRIES);
  assertChoice('start', start, STARTS);
  assertTimes(options);
  assertRange('The squeeze ξ', squeeze, 1, 1e4);
  if (start === 'thermal' && squeeze !== undefined) {
    throw new InputError(
      `The squeeze is ${squeeze}, but a thermal start is isotropic. Leave it out, or use the glasma start.`,
    );
  }
  assertRange('The time step', options.timeStep, 1e-4, 1);
  assertRange('The polar step', options.polarStep, 0.02, 1);
  if (azimuths !== undefined && !(azimuths % 4 === 0 && azimuths >= 8 && azimuths <= 1024)) {
    throw new InputError(`There are ${azimuths} azimuths. Give a multiple of 4, from 8 to 1024.`);
  }
  if (workers !== undefined) assertWhole('The number of workers', workers, 1);
}

function assertField(name: string, field: Float64Array, { nx, ny }: Lattice, least: number): void {
  if (field.length !== nx * ny) {
    throw new InputError(
      `${name} has ${field.length} values. Give one for each of the ${nx} × ${ny} cells.`,
    );
  }
  const cell = field.findIndex((value) => !(Number.isFinite(value) && value >= least));
  if (cell < 0) return;
  throw new InputError(
    `${name} is ${field[cell]} in column ${cell % nx} and row ${Math.floor(cell / nx)}, counted from 0. Give finite values${least === 0 ? ' of at least 0' : ''}.`,
  );
}

export function assertEvent(event: InitialEvent, { start, squeeze }: TransportOptions): void {
  assertLattice(event.lattice);
  if ('energy' in event) return assertField('The energy density', event.energy, event.lattice, 0);
  for (const name of TENSOR_COMPONENTS) {
    assertField(`The tensor's component ${name}`, event.tensor[name], event.lattice, -Infinity);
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
