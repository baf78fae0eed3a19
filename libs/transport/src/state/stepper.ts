import { setImmediate } from 'node:timers/promises';
import { dot } from '@ektlab/base';
import type { CollisionModel } from '../collisions/collisions.js';
import type { InitialEvent } from '../fields/event.js';
import { ratio, total } from '../fields/statistics.js';
import { componentOf, componentsOf, mapTensor } from '../fields/tensor.js';
import { copyIntoWindow, onLattice, runsOf } from '../fields/window.js';
import type { EventFrame } from '../hydro/hand-over.js';
import { lengthAt, rayCount, raysAt } from '../rays/rays.js';
import { sliceStarts } from '../streaming/lines.js';
import { excessesOf } from './excesses.js';
import { findFaint } from './faint.js';
import { startHelpers } from './helpers.js';
import {
  createSharedState,
  fieldsOf,
  lastingArrays,
  type Layout,
  type SharedState,
} from './layout.js';
import type { Observer, RayState } from './observer.js';
import { createWorker, type Phase } from './phases.js';
import { createHalves } from './volume.js';

/** The time that the rays have reached, and the steps of collisions that are behind them. */
export interface Clock {
  readonly now: number;
  readonly steps: number;
}

/** Fills these arrays in place, and says whether it could. */
export type ArrayReader = (arrays: readonly ArrayBufferView[]) => Promise<boolean>;

/** The rays of an event, and what can be done to them. Start with `fill` or `restore`, and always `close`. */
export interface Stepper {
  fill(event: InitialEvent): Promise<void>;
  /** In place of `fill`: sets one channel of every ray of a ring to a field on the lattice. */
  setRing(channel: number, ring: number, field: Float64Array): void;
  /** The stepper's own memory, not a copy. */
  save(): { clock: Clock; arrays: readonly ArrayBufferView[] };
  /** If the arrays cannot be read, the stepper is as new. */
  restore(clock: Clock, read: ArrayReader): Promise<boolean>;
  flyTo(time: number): Promise<void>;
  /** Collisions for `duration` fm. Gives the share of their energy outside the range of validity, in each of the window's slices. */
  collide(duration: number): Promise<number[]>;
  /** On the whole lattice. */
  measure(): Promise<Pick<EventFrame, 'tensor' | 'quarkShare'>>;
  /** Each cell's share outside the range of validity, in the last collisions. */
  outside(): Float64Array;
  close(): Promise<void>;
}

interface StepperOptions {
  readonly collisions: CollisionModel;
  readonly workers: number;
  readonly signal?: AbortSignal;
  readonly observers?: readonly Observer[];
  /** Hears how much is done of the filling, and then of each flight with the collisions or the measuring after it. */
  readonly onProgress?: (fraction: number) => void;
}

const PAUSE_EVERY_MS = 100;
/** The stretch of that progress which each phase covers. */
const PROGRESS = { fill: [0, 1], stream: [0, 0.3], collide: [0.3, 1], measure: [0.3, 1] };

function* cellsOf(layout: Layout, state: SharedState): ReturnType<RayState['cells']> {
  const fields = fieldsOf(layout, state);
  for (const { cell, place, cells } of runsOf(layout.window)) {
    for (let x = 0; x < cells; x++) {
      const values = Float32Array.from(fields, (field) => field[place + x]);
      yield { cell: cell + x, values };
    }
  }
}

export function createStepper(layout: Layout, options: StepperOptions): Stepper {
  const { collisions, workers, signal, observers = [] } = options;
  const { run, window } = layout;
  const state = createSharedState(layout);
  let fields: Float32Array[] | undefined;
  const starts = sliceStarts(window);
  const rayState = {
    run,
    cells: () => cellsOf(layout, state),
    excesses: () => excessesOf(state, state.collided),
  };
  const wanted = observers.flatMap(({ inVolume, enoughCells = Infinity }) =>
    inVolume ? enoughCells : [],
  );
  const halvesOf = wanted.length > 0 && createHalves(layout, state, Math.max(...wanted));
  const shared = { layout, state, settings: collisions.settings };
  const worker = createWorker(shared, collisions.create);
  const helpers = startHelpers(shared, collisions.worker, workers);
  // A run from τ = 0 is filled as of `run.from`, but its first flight has yet to make up for the time before.
  let [now, steps, paused] = [run.since === undefined ? run.from : 0, 0, performance.now()];

  /** The calling thread works too, and pauses now and then for progress and interruption. */
  async function perform(phase: Phase): Promise<void> {
    signal?.throwIfAborted();
    Atomics.store(state.next, 0, 0);
    await helpers.share(phase, () =>
      worker(phase, async (fraction) => {
        if (helpers.areStarting()) await setImmediate();
        if (performance.now() - paused < PAUSE_EVERY_MS) return;
        const [from, to] = PROGRESS[phase.kind];
        options.onProgress?.(from + fraction * (to - from));
        await setImmediate();
        signal?.throwIfAborted();
        paused = performance.now();
      }),
    );
  }

  function noteFaint(energies: Float64Array, time: number): void {
    if (!collisions.approximate) return;
    findFaint(energies, starts, lengthAt(run.fan.geometry, time), state.faint);
  }

  return {
    fill(event) {
      for (const [name, values] of componentsOf(state.tensor)) {
        if ('tensor' in event) copyIntoWindow(window, componentOf(event.tensor, name), values);
        else if (name === 'tt') copyIntoWindow(window, event.energy, values);
      }
      if (state.quarkShare && event.quarkShare) {
        copyIntoWindow(window, event.quarkShare, state.quarkShare);
      }
      noteFaint(state.tensor.tt, run.from);
      return perform({ kind: 'fill' });
    },
    setRing(channel, ring, field) {
      const { azimuths } = run.fan;
      const first = channel * rayCount(run.fan) + ring * azimuths;
      const [own, ...others] = (fields ??= fieldsOf(layout, state)).slice(first, first + azimuths);
      copyIntoWindow(window, field, own);
      for (const other of others) other.set(own);
    },
    save: () => ({ clock: { now, steps }, arrays: lastingArrays(layout, state) }),
    async restore(clock, read) {
      const arrays = lastingArrays(layout, state);
      const isWhole = await read(arrays);
      if (isWhole) ({ now, steps } = clock);
      else for (const array of arrays) array.fill(0);
      return isWhole;
    },
    async flyTo(to) {
      for (const sums of Object.values(state.sums)) sums.fill(0);
      await perform({ kind: 'stream', from: now, to });
      const flight = { from: Math.max(now, run.from), to, ...state.sums };
      now = to;
      for (const observer of observers) observer.afterFlight?.(flight, rayState);
    },
    async collide(duration) {
      const step = { index: steps++, time: now, duration };
      for (const field of [state.collided, state.outside]) field.fill(0);
      const onRays = { ...step, rays: raysAt(run.fan, now) };
      const [before, after] = halvesOf ? halvesOf(onRays) : [];
      if (before) for (const observer of observers) observer.inVolume?.(before);
      await perform({ kind: 'collide', step });
      noteFaint(state.collided, now);
      if (after) for (const observer of observers) observer.inVolume?.(after);
      for (const observer of observers) observer.afterCollisions?.(onRays, rayState);
      return starts.slice(1).map((end, slice) => {
        const [outside, collided] = [state.outside, state.collided].map((field) =>
          field.subarray(starts[slice], end),
        );
        return ratio(dot(outside, collided), total(collided));
      });
    },
    async measure() {
      await perform({ kind: 'measure', time: now });
      const tensor = mapTensor(state.tensor, (values) => onLattice(window, values));
      return {
        tensor,
        ...(state.quarkShare && { quarkShare: onLattice(window, state.quarkShare) }),
      };
    },
    outside: () => onLattice(window, state.outside),
    close: helpers.close,
  };
}
