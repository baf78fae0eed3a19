// From the settings to an event's photons and dileptons.
import { deriveSeed, InputError, rounded } from '@ektlab/base';
import type { NamedEvent } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import {
  assertProbesPossible,
  beyondClosure,
  createProbeObserver,
  eventHardness,
} from '@ektlab/probes';
import {
  SOLVER_DEFAULTS,
  startsAtZero,
  type CollisionModel,
  type TransportPlan,
} from '@ektlab/transport';
import { max } from 'd3-array';
import { EVENT_SAMPLES, type TransportSettings } from './settings.js';

export function hasProbes({ photons, dileptons }: TransportSettings): boolean {
  return Boolean(photons ?? dileptons);
}

/** Refuses probes that no event could give with these collisions. */
export function assertProbes(settings: TransportSettings, collisions: string): void {
  if (!hasProbes(settings)) return;
  const flag = settings.photons ? '--photons' : '--dileptons';
  if (settings.times.length === 1) {
    throw new InputError(
      `${flag} sums what is emitted between the first time and a later one, and --times has only ${settings.times[0]}. Add a later time.`,
    );
  }
  if (collisions === 'rta' || collisions === 'none') {
    throw new InputError(
      `${flag} needs the quarks' spectrum, and --collisions ${collisions} carries only their energy. Use the closure or the solver${settings.nf ? '' : ', and add flavours with --nf'}.`,
    );
  }
  assertProbesPossible(settings, plasmaOf(settings.nf ?? 0));
}

/** Refuses probes that a closure cannot give for this event. */
export function assertProbesInRange(
  event: NamedEvent,
  settings: TransportSettings,
  { name, plasma }: CollisionModel,
): void {
  if (name !== 'closure' || !hasProbes(settings)) return;
  const [beyond] = beyondClosure(settings, eventHardness(event, plasma, startsAtZero(settings)));
  if (!beyond) return;
  const { probe, size, least, most } = beyond;
  throw new InputError(
    `--${probe} has ${size} GeV. At this event's temperature, the three moments that the closure keeps on a ray give ` +
      `${probe} only from ${least} to ${most} GeV. Stay in that range, or use --collisions solver.`,
  );
}

/**
 * With one seed, the events of a batch would all err the same way, and their mean would keep that
 * error. So an event's peak goes into it, rounded so that the format of its file does not.
 */
function seedOf(
  { energy }: NamedEvent,
  { seed = SOLVER_DEFAULTS.seed }: TransportSettings,
): number {
  return deriveSeed(seed, rounded(max(energy) ?? 0, 4));
}

export function probeObserverOf(
  event: NamedEvent,
  plan: TransportPlan,
  settings: TransportSettings,
): ReturnType<typeof createProbeObserver> | undefined {
  const usual = EVENT_SAMPLES[plan.layout.window.latticeCells === 1 ? 'uniform' : 'usual'];
  const { photons, dileptons, probeSamples: samples = usual } = settings;
  const { kernel } = plan.options.collisions;
  if (!hasProbes(settings) || !kernel) return undefined;
  const seed = seedOf(event, settings);
  return createProbeObserver(plan, { photons, dileptons, samples, seed, lambda: kernel.lambda });
}
