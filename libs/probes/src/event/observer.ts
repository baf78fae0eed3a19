import type { Observer, Planes, TransportPlan } from '@ektlab/transport';
import { addEmission } from '../emission.js';
import type { ProbeSettings } from '../settings.js';
import { createTally, type Tally } from '../tally.js';
import { sourceOf } from './source.js';
import { eventSpectra, type EventSpectra } from './spectra.js';

export type EventProbes = Pick<
  ProbeSettings,
  'photons' | 'dileptons' | 'lambda' | 'seed' | 'samples'
>;

interface ProbeObserver extends Observer {
  /** After the run. v₂ and v₃ are measured from these planes. */
  spectra(planes: Planes): EventSpectra;
}

/** Sums the photons and dileptons of one run of a plan, whose collisions must be the solver or a closure. */
export function createProbeObserver(plan: TransportPlan, probes: EventProbes): ProbeObserver {
  const { plasma, from, since = from } = plan.layout.run;
  const { times } = plan.options;
  const settings: ProbeSettings = { ...probes, plasma, measure: 'transverse', harmonics: true };
  const notes = { tally: createTally(settings), atTimes: [] as Tally[] };
  return {
    notes,
    inVolume(volume) {
      const mostShare = Math.min(
        (1.5 * volume.duration) / (times[notes.atTimes.length] - since),
        1,
      );
      addEmission(notes.tally, settings, { ...sourceOf(plan, volume), mostShare });
    },
    atTime: () => notes.atTimes.push(structuredClone(notes.tally)),
    spectra: (planes) => eventSpectra(notes.atTimes, settings, planes),
  };
}
