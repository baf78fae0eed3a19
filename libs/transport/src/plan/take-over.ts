// A run from τ = 0 is planned as one from the time at which its lattice takes over.
import { InputError, rounded } from '@ektlab/base';
import type { RunOutline } from '../collisions/collisions.js';
import type { InitialEvent } from '../fields/event.js';
import { hasSeveralSlices } from '../fields/slices.js';
import { temperatureOf } from '../fields/units.js';
import type { Period } from '../rays/rays.js';
import { formationTime, pacingOf } from '../formation/onset.js';
import type { PlanOptions } from './options.js';
import { finestStructure } from './structure.js';

/** By default the lattice takes over at this share of the event's finest structure, or of the last time. */
const SHARE = { structure: 0.35, last: 1 / 6 };
/** In fm. Gradients along η matter at all times, so they ask for one by which little work has been done. */
const LATEST_ON_SLICES = 0.2;

export function startsAtZero({
  times,
  geometry,
}: Pick<PlanOptions, 'times' | 'geometry'>): boolean {
  return times[0] === 0 && geometry !== 'box';
}

function usualTime(event: InitialEvent, options: PlanOptions): number {
  const { times } = options;
  // Nothing evolves, and the event is only divided by it.
  if (times.length === 1) return 1;
  const time = Math.min(
    hasSeveralSlices(event.lattice) ? LATEST_ON_SLICES : Infinity,
    SHARE.structure * finestStructure(event, options),
    SHARE.last * times[times.length - 1],
  );
  return Math.min(rounded(time, 2), times[1]);
}

/** The event as free streaming along the beam would leave it at that time, and the options from there on. */
export function takenOver(
  event: InitialEvent,
  options: PlanOptions,
): { given: InitialEvent; options: PlanOptions } {
  if ('tensor' in event) {
    throw new InputError(
      'The first time is 0, but the event is a whole tensor, which belongs to a later time. Start --times with that time.',
    );
  }
  const { times, latticeFrom = usualTime(event, options), collisions } = options;
  return {
    given: { ...event, energy: event.energy.map((tauE) => tauE / latticeFrom) },
    options: {
      ...options,
      times: [latticeFrom, ...times.slice(1)],
      // Without collisions there is one ring, and no spacing to be chosen.
      ...(collisions.rate === 0 && { polarStep: options.polarStep ?? 1 }),
    },
  };
}

/** A period in which light gets as far as the plasma does from τ = 0, in the plane and along η. */
export function reachFromZero({ geometry, from, to }: Period): Period {
  return { geometry, from: from / 2, to: to + from / 2 };
}

/** When the first collisions are, and how hot they are. `peak` is the largest T^ττ at `from`. */
export function firstCollisions(
  { collisions }: PlanOptions,
  peak: number,
  from: number,
): Required<Pick<RunOutline, 'since' | 'hottest'>> {
  const { plasma } = collisions;
  const formed = formationTime(pacingOf(collisions, true), plasma, peak * from, from);
  const since = Math.min(formed, from);
  return { since, hottest: temperatureOf(plasma, (peak * from) / since) };
}
