// From the settings to an event's photons and dileptons.
import { InputError } from '@ektlab/base';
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
import { EVENT_SAMPLES, type TransportSettings } from './settings.js';

export function hasProbes({ photons, dileptons }: TransportSettings): boolean {
  return Boolean(photons ?? dileptons);
}

/** Refuses probes that no event could give with these collisions. */
export function assertProbes(settings: TransportSettings, collisions: string): void {
  if (!hasProbes(settings)) return;
  assertProbesPossible(settings, plasmaOf(settings.nf ?? 0));
  const flag = settings.photons ? '--photons' : '--dileptons';
  if (settings.times.length === 1) {
    throw new InputError(
      `${flag} sums what is emitted between the first time and a later one, and --times has only ${settings.times[0]}. Add a later time.`,
    );
  }
  if (collisions === 'rta' || collisions === 'none') {
    throw new InputError(
      `${flag} needs the quarks' spectrum, and --collisions ${collisions} carries only their energy. Use the closure or the solver.`,
    );
  }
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

export function probeObserverOf(
  plan: TransportPlan,
  settings: TransportSettings,
): ReturnType<typeof createProbeObserver> | undefined {
  const usual = EVENT_SAMPLES[plan.layout.window.latticeCells === 1 ? 'uniform' : 'usual'];
  const {
    photons,
    dileptons,
    probeSamples: samples = usual,
    seed = SOLVER_DEFAULTS.seed,
  } = settings;
  const { kernel } = plan.options.collisions;
  if (!hasProbes(settings) || !kernel) return undefined;
  return createProbeObserver(plan, { photons, dileptons, samples, seed, lambda: kernel.lambda });
}
