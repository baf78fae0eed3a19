import type { Observer, Planes, TransportPlan, Volume } from '@ektlab/transport';
import { addEmission } from '../emission.js';
import { DEFAULT_SAMPLES, type ProbeSettings } from '../settings.js';
import { createTally, type Tally } from '../tally.js';
import { sourceOf } from './source.js';
import { eventSpectra, type EventSpectra } from './spectra.js';

type EventProbes = Pick<ProbeSettings, 'photons' | 'dileptons' | 'lambda' | 'seed' | 'samples'>;

/** How many times its even share of the samples a step may take. Each of its halves takes so much. */
const HEADROOM = 1.5;

/** To read a cell takes longer than to sample it. With this many, the choice of cells adds little to the error. */
const CELLS_PER_SAMPLE = 0.2;

interface ProbeObserver extends Observer {
  /** After the run. v₂ and v₃ are measured from these planes. */
  spectra(planes: Planes): EventSpectra;
}

/** Soft probes grow about evenly in time. Under expansion, hard ones come as much from each factor in τ. */
function mostShareOf({ run, time, duration }: Volume, first: number, next: number): number {
  const span = run.fan.geometry === 'box' ? Infinity : time * Math.log(next / first);
  return Math.min((HEADROOM * duration) / Math.min(next - first, span), 1);
}

/** Sums the photons and dileptons of one run of a plan, whose collisions must be the solver or a closure. */
export function createProbeObserver(plan: TransportPlan, probes: EventProbes): ProbeObserver {
  const { plasma, from, since = from } = plan.layout.run;
  const { times } = plan.options;
  const settings: ProbeSettings = { ...probes, plasma, measure: 'transverse', harmonics: true };
  const notes = { tally: createTally(settings), atTimes: [] as Tally[] };
  return {
    notes,
    enoughCells: CELLS_PER_SAMPLE * (probes.samples ?? DEFAULT_SAMPLES),
    inVolume(volume) {
      const mostShare = mostShareOf(volume, since, times[notes.atTimes.length]);
      const source = { ...sourceOf(plan, volume), mostShare };
      addEmission(notes.tally, settings, source);
    },
    atTime: () => notes.atTimes.push(structuredClone(notes.tally)),
    spectra: (planes) => eventSpectra(notes.atTimes, settings, planes),
  };
}
