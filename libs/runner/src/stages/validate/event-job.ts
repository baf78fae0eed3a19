import { createRandom } from '@ektlab/base';
import type { JobContext } from '@ektlab/jobs';
import type { Physics } from '@ektlab/kernels';
import { inCellsOf, loadModel } from '@ektlab/surrogates';
import {
  drawLumpyEnergy,
  HBAR_C,
  roughViscosity,
  rtaCollisions,
  solverCollisions,
  squareLattice,
  temperatureOf,
  transport,
  type CollisionModel,
} from '@ektlab/transport';
import { processorSeconds } from '../../evolutions/observe.js';
import { jobKind } from '../../run/cached-job.js';

const OBSERVABLES = ['transverseEnergy', 'anisotropyRe', 'anisotropyIm', 'plOverPt'] as const;

/** With neither `rta` nor a model among the job's files, the solver does the collisions. */
interface EventInput {
  readonly physics: Physics;
  readonly seed: number;
  readonly cells: number;
  /** An η/s. */
  readonly rta?: number;
}

export interface ObservedEvent {
  readonly times: readonly number[];
  /** T^ττ in each cell, by time. */
  readonly energy: readonly (readonly number[])[];
  readonly observables: Readonly<Record<string, readonly number[]>>;
  readonly seconds: number;
  /** That of a model. */
  readonly etaOverS?: number;
}

/** In fm. */
const TIMES = [0.2, 0.6, 1.2, 2];
const SIZE = [7, 10] as const;
/** τ₀T in the hottest cell over η/s. A lead collision has 1 at λ = 10, and 4 at η/s = 0.16. */
const OPACITY = [1, 4] as const;

async function collisionsOf(
  { physics, seed, rta }: EventInput,
  modelPath?: string,
): Promise<{ collisions: CollisionModel; etaOverS?: number }> {
  if (rta !== undefined) return { collisions: rtaCollisions(rta) };
  if (!modelPath)
    return { collisions: await solverCollisions({ physics, seed, events: 16_384, polars: 8 }) };
  const model = await loadModel(modelPath);
  const inCells = inCellsOf(model.family);
  if (!inCells) throw new Error(`The ${model.family} family does not run in transport.`);
  return { collisions: inCells.collisions(model), etaOverS: inCells.viscosity(model) };
}

async function observeEvent(input: EventInput, { files }: JobContext): Promise<ObservedEvent> {
  const random = createRandom(input.seed, 'event');
  const lattice = squareLattice(random.uniform(...SIZE), input.cells);
  const hottest =
    (random.uniform(...OPACITY) * roughViscosity(input.physics.lambda) * HBAR_C) / TIMES[0];
  const { collisions, etaOverS } = await collisionsOf(input, files.elastic);
  const peak = (hottest / temperatureOf(collisions.plasma, 1)) ** 4;
  const energy = drawLumpyEnergy(random, lattice, peak);
  const began = processorSeconds();
  const resolution = { azimuths: 16, polarStep: 0.5, timeStep: 0.2, shifts: 1, fixedGrid: true };
  const options = { collisions, times: TIMES, ...resolution, workers: 1 };
  const { frames } = await transport({ lattice, energy }, options);
  return {
    seconds: processorSeconds() - began,
    times: TIMES,
    energy: frames.map(({ tensor }) => [...tensor.tt]),
    observables: Object.fromEntries(
      OBSERVABLES.map((name) => [name, frames.map(({ observables }) => observables[name])]),
    ),
    etaOverS,
  };
}

export const observeEventJob = jobKind(
  'observeEvent',
  ['solver', 'surrogates', 'transport'],
  observeEvent,
);
