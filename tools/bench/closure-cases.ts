// What the closure's benchmarks share: its collisions, small events, and their errors.
import { withDigits } from '@ektlab/base';
import { inCellsOf, loadEnsemble, loadModel, type Model } from '@ektlab/surrogates';
import { transport, type CollisionModel, type InitialEvent } from '@ektlab/transport';
import type { TransportFrame, TransportOptions } from '@ektlab/transport';
import { eventOf, largestDifference, lumps } from '@ektlab/transport/testing';
import { timed } from '../clock.js';

/** The network that `transport` runs. EKTLAB_MODEL may name another ensemble than the pretrained one. */
export const MODEL = process.env.EKTLAB_MODEL ?? 'closure';
const { members } = await loadEnsemble(MODEL);
export const MEMBERS = members.length;
export const first: Model = await loadModel(members[0].elastic);

export function collisionsOf(model: Model, etaOverS?: number): CollisionModel {
  const collisions = inCellsOf(model.family)?.collisions(model, etaOverS);
  if (!collisions) throw new Error(`${MODEL} is no closure.`);
  return collisions;
}

/** Three lumps on 14² cells, of a form that no training has. */
const SMALL_EVENT: InitialEvent = eventOf(10, [14, 14], lumps);
const USUAL = { times: [0.2, 0.6, 1.2], fixedGrid: true, azimuths: 24, polarStep: 0.5, shifts: 1 };

/** The solver's default rays and steps, and ever fewer. */
export const RAYS: readonly Pick<TransportOptions, 'azimuths' | 'polarStep' | 'timeStep'>[] = [
  {},
  { azimuths: 16, timeStep: 0.2 },
  { azimuths: 12, polarStep: 0.7, timeStep: 0.3 },
  { azimuths: 8, polarStep: 0.9, timeStep: 0.4 },
];

export interface TimedRun {
  readonly frames: readonly TransportFrame[];
  /** Processor time. */
  readonly seconds: number;
}

/** The small event on one core. A quick run is repeated, since the first compiles the code. */
export async function runSmall(options: Omit<TransportOptions, 'times'>): Promise<TimedRun> {
  let frames: TimedRun['frames'] = [];
  let seconds = Infinity;
  for (let round = 0; round < 4 && (round === 0 || seconds < 3); round++) {
    const own = await timed(() => transport(SMALL_EVENT, { ...USUAL, workers: 1, ...options }));
    ({ frames } = own.value);
    seconds = Math.min(seconds, own.seconds);
  }
  return { frames, seconds };
}

export type EventErrors = Record<'cells' | 'transverseEnergy' | 'anisotropy', number>;

/** In percent. */
export const TOLERANCES: EventErrors = { cells: 1, transverseEnergy: 0.5, anisotropy: 3 };

/** The largest errors at any time after the first, in percent. Cells and the anisotropy are measured against their peaks. */
export function eventErrors(run: TimedRun, truth: TimedRun): EventErrors {
  const worst = (error: (own: TransportFrame, exact: TransportFrame) => number): number =>
    100 * Math.max(...truth.frames.slice(1).map((exact, at) => error(run.frames[at + 1], exact)));
  const largest = Math.max(
    ...truth.frames.map(({ observables }) =>
      Math.hypot(observables.anisotropyRe, observables.anisotropyIm),
    ),
  );
  return {
    cells: worst(
      (own, { tensor }) => largestDifference(own.tensor.tt, tensor.tt) / Math.max(...tensor.tt),
    ),
    transverseEnergy: worst((own, exact) =>
      Math.abs(own.observables.transverseEnergy / exact.observables.transverseEnergy - 1),
    ),
    anisotropy: worst(
      ({ observables: own }, { observables: exact }) =>
        Math.hypot(own.anisotropyRe - exact.anisotropyRe, own.anisotropyIm - exact.anisotropyIm) /
        largest,
    ),
  };
}

export function isAccurate(errors: EventErrors): boolean {
  return Object.entries(TOLERANCES).every(
    ([name, most]) => errors[name as keyof EventErrors] <= most,
  );
}

export function describeRun(errors: EventErrors, { seconds }: TimedRun): string {
  const [cells, energy, anisotropy] = Object.values(errors).map((error) => error.toFixed(2));
  return `${withDigits(seconds, 3)} s; cells ${cells}%, transverse energy ${energy}%, anisotropy ${anisotropy}%`;
}
