import type { CollisionModel } from '../collisions/collisions.js';
import { runEarlyStage } from '../early/early-stage.js';
import type { InitialEvent } from '../fields/event.js';
import { landauMatchField } from '../fields/landau.js';
import { slicePlaces } from '../fields/slices.js';
import { firstSlice } from '../fields/window.js';
import type { PlanOptions } from '../plan/options.js';
import { planTransport, type TransportPlan } from '../plan/plan.js';
import type { Observer } from '../state/observer.js';
import { createStepper } from '../state/stepper.js';
import { createEnergyBudget } from './energy-budget.js';
import { estimateSeconds } from './estimate.js';
import { observed } from './observe.js';
import type { PausedRun, SavedRun } from './pause.js';
import { createRangeWatch } from './range-watch.js';
import { mismatchOf, warningsAfter } from './reports.js';
import type { TransportFrame, TransportResult } from './result.js';
import { frameAtZero } from './zero-frame.js';

interface RunControls {
  /** Other collisions of the same kind and rate as the plan's, such as another member of an ensemble. */
  readonly collisions?: CollisionModel;
  readonly observers?: readonly Observer[];
  readonly signal?: AbortSignal;
  /** Hears the fraction done. */
  readonly onProgress?: (fraction: number) => void;
  /** Hears, before a run with slow collisions starts, about how many seconds it will take. */
  readonly onEstimate?: (seconds: number) => void;
  /** Is awaited after each step, and each frame but the last. */
  readonly onPause?: (run: PausedRun) => void | Promise<void>;
  /** Goes on from a pause of this plan, to the very result of an unbroken run. */
  readonly resume?: SavedRun;
}

export type TransportOptions = PlanOptions & RunControls;

/** Evolves an event as it was planned: see docs/transport-method.md. A plan can be run many times. */
export async function runPlan(
  plan: TransportPlan,
  options: RunControls = {},
): Promise<TransportResult> {
  const { event, lattice, layout, schedule, workers } = plan;
  const { times } = plan.options;
  const { collisions = plan.options.collisions, signal, onEstimate, resume } = options;
  const fromZero = layout.run.since !== undefined;
  signal?.throwIfAborted();

  // Filling the rays, each step and each frame count alike.
  let done = 0;
  const all = 1 + schedule.steps + times.length;
  const tell = (parts: number): void => options.onProgress?.(parts / all);
  const onProgress = (part: number): void => tell(done + part);
  const budget = createEnergyBudget(plan);
  const watch = createRangeWatch(collisions.limits);
  const observers = [budget, watch, ...(options.observers ?? [])];
  const stepper = createStepper(layout, { collisions, workers, signal, observers, onProgress });

  const frames: TransportFrame[] = [];
  const noneOutside = slicePlaces(lattice).map(() => 0);
  let outsideValidity: readonly number[] = noneOutside;

  async function pause(): Promise<void> {
    tell(++done);
    if (done === all || !options.onPause) return;
    const { clock, arrays } = stepper.save();
    const gathered = observers.map(({ notes }) => notes);
    await options.onPause({
      arrays,
      notes: { clock, frames, outsideValidity, observers: gathered },
    });
  }

  /** Gives the steps that are done since the last frame. */
  async function start(): Promise<number> {
    const isRestored = resume && (await stepper.restore(resume.notes.clock, resume.read));
    if (isRestored) {
      const { notes } = resume;
      frames.push(...notes.frames);
      ({ outsideValidity } = notes);
      observers.forEach((own, at) => Object.assign(own.notes ?? {}, notes.observers[at]));
      done = frames.length + notes.clock.steps;
    }
    if (collisions.slow && onEstimate)
      onEstimate((1 - done / all) * (await estimateSeconds(plan, collisions)));
    if (!isRestored && !fromZero) await stepper.fill(event);
    tell(++done);
    if (!isRestored) return 0;
    const behind = schedule.intervals.slice(0, frames.length - 1);
    return resume.notes.clock.steps - behind.flatMap((bounds) => bounds.slice(1)).length;
  }

  /** Strang splitting: collisions act in the middle of each step, and one flight joins two middles. */
  async function frameAt(time: number, bounds: readonly number[] = []): Promise<TransportFrame> {
    for (let step = 1; step < bounds.length; step++) {
      const duration = bounds[step] - bounds[step - 1];
      await stepper.flyTo(bounds[step] - duration / 2);
      const shares = await stepper.collide(duration);
      const first = firstSlice(lattice, layout.window);
      outsideValidity = outsideValidity.map((most, at) => Math.max(most, shares[at - first] ?? 0));
      await pause();
    }
    await stepper.flyTo(time);
    const measured = await stepper.measure();
    const frame = {
      time,
      ...measured,
      fluid: landauMatchField(measured.tensor),
      outside: stepper.outside(),
    };
    return observed(plan, frame, { budget, outsideValidity, first: frames[0] });
  }

  /** Brings the rays from τ = 0 to the lattice's first time. */
  async function takeOver(): Promise<void> {
    const early = await runEarlyStage(plan, stepper, { collisions, observers, signal, onProgress });
    budget.add(early);
    watch.add(plan.period.from, early.excesses);
    ({ outsideValidity } = early);
  }

  try {
    for (let skipped = await start(); frames.length < times.length; skipped = 0) {
      const at = frames.length;
      const isAtZero = fromZero && at === 0;
      const bounds = schedule.intervals[at - 1]?.slice(skipped);
      frames.push(isAtZero ? frameAtZero(plan) : await frameAt(times[at], bounds));
      for (const observer of observers) observer.atTime?.(frames[at].time);
      outsideValidity = noneOutside;
      if (isAtZero && times.length > 1) await takeOver();
      await pause();
    }
  } finally {
    await stepper.close();
  }
  const mismatch = 'tensor' in event ? mismatchOf(event.tensor, frames[0].tensor) : undefined;
  return {
    lattice,
    frames,
    plan,
    warnings: warningsAfter(frames, watch.describe()),
    mismatch,
  };
}

/** Plans a run and carries it out. */
export async function transport(
  event: InitialEvent,
  options: TransportOptions,
): Promise<TransportResult> {
  return runPlan(await planTransport(event, options), options);
}
