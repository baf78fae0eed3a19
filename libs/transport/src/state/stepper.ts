import type { CollisionModel } from '../collisions/collisions.js';
import type { InitialEvent } from '../fields/event.js';
import { ratio, total } from '../fields/statistics.js';
import { componentOf, componentsOf, mapTensor, type TensorField } from '../fields/tensor.js';
import { copyIntoWindow, onLattice } from '../fields/window.js';
import { raysAt } from '../rays/rays.js';
import { createSharedState, fieldsOf, type Layout, type SharedState } from './layout.js';
import type { Observer, RayState } from './observer.js';
import { createPool } from './pool.js';

/** The rays of an event, which start at its first time, and what can be done to them. */
export interface Stepper {
  flyTo(time: number): Promise<void>;
  /** Collisions for `duration` fm, on the rays as they now are. */
  collide(duration: number): Promise<void>;
  /** T^μν on the whole lattice. */
  measure(): Promise<TensorField>;
  /** Each cell's share outside the range of validity, in the last collisions. */
  outside(): Float64Array;
}

interface StepperOptions {
  readonly collisions: CollisionModel;
  readonly workers: number;
  readonly signal?: AbortSignal;
  readonly observers?: readonly Observer[];
  /** Hears how much is done of the filling of the rays, and then of each step of collisions. */
  readonly onProgress?: (fraction: number) => void;
}

function rayStateOf(layout: Layout, state: SharedState): RayState {
  const { axes, rows, pitch } = layout.window;
  return {
    run: layout.run,
    *cells() {
      const fields = fieldsOf(layout, state);
      for (const [row, first] of rows.entries()) {
        for (let x = 0; x < axes[0].cells; x++) {
          const values = Float32Array.from(fields, (field) => field[row * pitch + x]);
          yield { cell: first + x, values };
        }
      }
    },
  };
}

/** Fills the rays with an event, and lends them to `use`. The threads end when that does. */
export async function withStepper<Result>(
  event: InitialEvent,
  layout: Layout,
  { collisions, workers, signal, observers = [], onProgress }: StepperOptions,
  use: (stepper: Stepper) => Promise<Result>,
): Promise<Result> {
  const { run, window } = layout;
  const state = createSharedState(layout);
  if ('energy' in event) copyIntoWindow(window, event.energy, state.tensor.tt);
  else {
    for (const [name, values] of componentsOf(state.tensor)) {
      copyIntoWindow(window, componentOf(event.tensor, name), values);
    }
  }
  const rayState = rayStateOf(layout, state);
  const pool = createPool(layout, state, collisions, { workers, signal });
  let [now, steps] = [run.from, 0];

  const stepper: Stepper = {
    async flyTo(to) {
      await pool.run({ kind: 'stream', from: now, to });
      const flight = { from: now, to, kept: state.kept, lost: state.lost };
      now = to;
      for (const observer of observers) observer.afterFlight?.(flight, rayState);
    },
    async collide(duration) {
      const step = { index: steps++, time: now, duration };
      await pool.run({ kind: 'collide', step }, onProgress);
      // The chunks' sums are added in order, so it does not matter which thread made them.
      const outside = ratio(total(state.collidedOutside), total(state.collided));
      const seen = { ...step, rays: raysAt(run.fan, now), outside };
      for (const observer of observers) observer.afterCollisions?.(seen, rayState);
    },
    async measure() {
      await pool.run({ kind: 'measure', time: now });
      return mapTensor(state.tensor, (values) => onLattice(window, values));
    },
    outside: () => onLattice(window, state.outside),
  };

  try {
    await pool.run({ kind: 'fill' }, onProgress);
    return await use(stepper);
  } finally {
    await pool.close();
  }
}
