import { InputError } from '@ektlab/base';
import { formulaEvent, openEvents, type EventList } from '@ektlab/formats';
import { flagOf } from '@ektlab/simulation';
import { assertLatticeFits, slicedLattice, squareLattice, type Lattice } from '@ektlab/transport';
import type { ParsedRequest } from './schema.js';

/** The options that only a file can use, and what to do instead with a formula. */
const FOR_FILES = {
  step: 'the step is --size over --cells',
  etaStep: 'the step in η is --eta-size over --slices',
  etaAxis: 'leave it out',
  slice: 'write that value in place of eta, or give the number of slices with --slices',
};

function latticeOf({ size, cells, slices, etaSize }: ParsedRequest): Lattice {
  if (size === undefined || cells === undefined) {
    throw new InputError(
      '--energy needs a grid. Add --size in fm and --cells, as in --size 20 --cells 100.',
    );
  }
  const plane = squareLattice(size, cells[0], cells[1]);
  if (slices !== undefined && etaSize !== undefined) return slicedLattice(plane, etaSize, slices);
  if (slices === undefined && etaSize === undefined) return plane;
  const [given, missing] = slices ? ['--slices', '--eta-size'] : ['--eta-size', '--slices'];
  throw new InputError(`${given} needs ${missing} too, as in --slices 41 --eta-size 10.25.`);
}

function formulaList(request: ParsedRequest, formula: string): EventList {
  for (const [name, remedy] of Object.entries(FOR_FILES)) {
    if (request[name as keyof typeof FOR_FILES] === undefined) continue;
    throw new InputError(`${flagOf(name)} is for files. With --energy, ${remedy}.`);
  }
  const lattice = latticeOf(request);
  assertLatticeFits(lattice, request.times.length);
  const event = formulaEvent(formula, lattice, request.geometry === 'box');
  return { events: [{ name: event.name, read: async () => event }], close: () => undefined };
}

/** The events that a request names. The caller closes the list. */
export async function listEvents(request: ParsedRequest): Promise<EventList> {
  const { input = [], energy, size, cells, slices, etaSize } = request;
  if (energy !== undefined && input.length > 0) {
    throw new InputError('--input and --energy both give the event. Leave one out.');
  }
  if (energy !== undefined) return formulaList(request, energy);
  if (input.length === 0) {
    throw new InputError(
      'There is no event. Give --input FILE, or --energy FORMULA --size L --cells N.',
    );
  }
  if (size !== undefined || cells !== undefined) {
    throw new InputError(
      '--size and --cells are for --energy. Leave them out: a file brings its own grid.',
    );
  }
  if (slices !== undefined || etaSize !== undefined) {
    throw new InputError(
      '--slices and --eta-size are for --energy. A 3D file brings its own slices: ' +
        'give their distance with --eta-step if it lacks that, or take one with --slice.',
    );
  }
  return openEvents(input);
}
