import { InputError } from '@ektlab/base';
import { formulaEvent, openEvents, type EventList } from '@ektlab/formats';
import { assertLatticeFits, squareLattice } from '@ektlab/transport';
import type { ParsedRequest } from './schema.js';

function formulaList({ size, cells, step, times }: ParsedRequest, formula: string): EventList {
  if (size === undefined || cells === undefined) {
    throw new InputError(
      '--energy needs a grid. Add --size in fm and --cells, as in --size 20 --cells 100.',
    );
  }
  if (step !== undefined) {
    throw new InputError('--step is for files. With --energy, the step is --size over --cells.');
  }
  const lattice = squareLattice(size, cells[0], cells[1]);
  assertLatticeFits(lattice, times.length);
  const event = formulaEvent(formula, lattice);
  return { events: [{ name: event.name, read: async () => event }], close: () => undefined };
}

/** The events that a request names. The caller closes the list. */
export async function listEvents(request: ParsedRequest): Promise<EventList> {
  const { input = [], energy, size, cells } = request;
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
  return openEvents(input);
}
