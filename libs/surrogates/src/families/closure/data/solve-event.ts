// The solver's run of a whole drawn event, for a closure to be compared with.
import type { Physics } from '@ektlab/kernels';
import { solverCollisions, transport, type CollisionModel } from '@ektlab/transport';
import type { CollisionStep, Resolution, TransportFrame } from '@ektlab/transport';
import type { DrawnEvent } from '../../../family/own-data.js';
import { energyOf, singleCells } from './single-cells.js';

export interface EventSolving {
  /** The event's own λ replaces this one. */
  readonly physics: Physics & { readonly nf?: number };
  /** Monte Carlo scatterings in a cell; the solver's default unless given. */
  readonly events?: number;
  readonly seed: number;
}

export type EventResolution = Pick<Resolution, 'azimuths' | 'polarStep' | 'shifts' | 'timeStep'>;

export interface SolvedEvent {
  readonly drawn: DrawnEvent;
  readonly resolution: EventResolution;
  readonly frames: readonly Pick<TransportFrame, 'time' | 'tensor' | 'observables' | 'profiles'>[];
}

/** A cell with less than this share of the last step's peak streams freely. */
const FAINTEST = 3e-4;

/** For the kinds of event that end as a narrow ring. */
const RING_AZIMUTHS: Partial<Record<string, number>> = { small: 32, spot: 48 };

/** The fewest rays that resolve a drawn event for the solver. */
export function resolutionOf({ kind, event }: DrawnEvent): EventResolution {
  const azimuths = (event.lattice.ny > 1 && RING_AZIMUTHS[kind]) || 24;
  return { azimuths, polarStep: 0.5, shifts: 1, timeStep: 0.2 };
}

export function solverOf(solving: EventSolving, lambda: number): Promise<CollisionModel> {
  return solverCollisions({ ...solving, physics: { ...solving.physics, lambda } });
}

/**
 * For each step in turn, gives the function that tells a cell's T^ττ, and its share of the last
 * step's peak. `first` is the peak before the first step.
 */
export function createGauge(
  first: number,
): (step: CollisionStep) => (values: Float32Array) => { energy: number; share: number } {
  let peak = first;
  return ({ rays }) => {
    const last = peak;
    peak = 0;
    return (values) => {
      const energy = energyOf(values, rays);
      peak = Math.max(peak, energy);
      return { energy, share: energy / last };
    };
  };
}

export function peakOf({ event }: DrawnEvent): number {
  const energy = 'energy' in event ? event.energy : event.tensor.tt;
  return energy.reduce((most, value) => Math.max(most, value));
}

export async function solveEvent(
  drawn: DrawnEvent,
  solving: EventSolving,
  resolution = resolutionOf(drawn),
): Promise<SolvedEvent> {
  const model = await solverOf(solving, drawn.lambda);
  const create: CollisionModel['create'] = (settings, run) => {
    const solver = model.create(settings, run);
    const [cells, gaugeOf] = [singleCells(solver), createGauge(peakOf(drawn))];
    return {
      ...solver,
      prepare(step) {
        const [collide, gauge] = [cells.sharing(step), gaugeOf(step)];
        return async (block) => {
          for (const values of block) {
            const { energy, share } = gauge(values);
            if (share > FAINTEST) await collide(values, energy);
          }
          return block.map(() => 0);
        };
      },
    };
  };
  const options = { ...drawn.options, ...resolution, collisions: { ...model, create }, workers: 1 };
  const { frames } = await transport(drawn.event, options);
  return {
    drawn,
    resolution,
    frames: frames.map(({ time, tensor, observables, profiles }) => ({
      time,
      tensor,
      observables,
      profiles,
    })),
  };
}
