import type { CollisionModel } from '../collisions/collisions.js';
import type { InitialEvent } from '../fields/event.js';
import { landauMatchField } from '../fields/landau.js';
import { fieldObservables } from '../fields/observables.js';
import type { PlanOptions } from '../plan/options.js';
import { planTransport, type TransportPlan } from '../plan/plan.js';
import { lengthAt } from '../rays/rays.js';
import type { Observer } from '../state/observer.js';
import { withStepper, type Stepper } from '../state/stepper.js';
import { createEnergyBudget } from './energy-budget.js';
import { estimateSeconds } from './estimate.js';
import { mismatchOf, warningsAfter } from './reports.js';
import type { TransportFrame, TransportResult } from './result.js';

interface RunOptions {
  /** Other collisions of the same kind and rate as the plan's, such as another member of an ensemble. */
  readonly collisions?: CollisionModel;
  readonly observers?: readonly Observer[];
  readonly signal?: AbortSignal;
  /** Hears the fraction done. */
  readonly onProgress?: (fraction: number) => void;
  /** Hears, before a run with slow collisions starts, about how many seconds it will take. */
  readonly onEstimate?: (seconds: number) => void;
}

export type TransportOptions = PlanOptions & RunOptions;

/** Strang splitting: collisions act in the middle of each step, and one flight joins two middles. */
function evolveFrames(
  { event, lattice, layout, period, schedule, workers, options: { times } }: TransportPlan,
  collisions: CollisionModel,
  { signal, observers = [], onProgress }: RunOptions,
): Promise<TransportFrame[]> {
  const budget = createEnergyBudget(layout);
  let outsideValidity = 0;
  const validity: Observer = {
    afterCollisions({ outside }) {
      outsideValidity = Math.max(outsideValidity, outside);
    },
  };
  // Filling the rays, each step and each frame count alike.
  let done = 0;
  const report = (part: number): void =>
    onProgress?.((done + part) / (1 + schedule.steps + times.length));
  function countDone(): void {
    report(1);
    done++;
  }

  async function frameAt(time: number, stepper: Stepper): Promise<TransportFrame> {
    await stepper.flyTo(time);
    const tensor = await stepper.measure();
    const fluid = landauMatchField(tensor);
    const length = lengthAt(period.geometry, time);
    const field = fieldObservables(lattice, tensor, fluid, length, budget.beyond());
    const observables = { ...field, ...budget.read(field.energy), outsideValidity };
    // A flight drops what is not a number, so a failed cell shows as energy that has vanished.
    if (!(Math.abs(observables.imbalance) < 0.01)) {
      throw new Error(`The collisions failed to keep the energy before τ = ${time} fm.`);
    }
    return { time, tensor, fluid, outside: stepper.outside(), observables };
  }

  const watched = { observers: [budget, validity, ...observers], onProgress: report };
  return withStepper(
    event,
    layout,
    { collisions, workers, signal, ...watched },
    async (stepper) => {
      const frames: TransportFrame[] = [];
      countDone();
      for (const [at, bounds] of [[], ...schedule.intervals].entries()) {
        outsideValidity = 0;
        for (let step = 1; step < bounds.length; step++) {
          const duration = bounds[step] - bounds[step - 1];
          await stepper.flyTo(bounds[step] - duration / 2);
          await stepper.collide(duration);
          countDone();
        }
        frames.push(await frameAt(times[at], stepper));
        countDone();
      }
      return frames;
    },
  );
}

/** Evolves an event as it was planned: see docs/transport-method.md. A plan can be run many times. */
export async function runPlan(
  plan: TransportPlan,
  options: RunOptions = {},
): Promise<TransportResult> {
  const { event, lattice } = plan;
  const { collisions = plan.options.collisions, signal, onEstimate } = options;
  signal?.throwIfAborted();
  if (collisions.slow && onEstimate) onEstimate(await estimateSeconds(plan, collisions));
  const frames = await evolveFrames(plan, collisions, options);
  return {
    lattice,
    frames,
    plan,
    warnings: warningsAfter(frames.map(({ observables }) => observables)),
    ...('tensor' in event && { mismatch: mismatchOf(event.tensor, frames[0].tensor) }),
  };
}

/** Plans a run and carries it out. */
export async function transport(
  event: InitialEvent,
  options: TransportOptions,
): Promise<TransportResult> {
  return runPlan(await planTransport(event, options), options);
}
