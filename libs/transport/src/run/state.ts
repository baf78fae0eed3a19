import type { CollisionModel } from '../collisions/collisions.js';
import { createTensorField, TENSOR_COMPONENTS, type TensorField } from '../fields/tensor.js';
import { createJob, sharedStateOf, type Layout, type SharedState } from './job.js';
import type { InitialEvent } from './options.js';
import { createCrew, type Crew } from './threads.js';
import { copyIntoWindow, copyOutOfWindow } from './window.js';

/** The rays of an event, with the threads that work on them. */
export interface RunState {
  readonly state: SharedState;
  readonly crew: Crew;
  /** T^μν on the whole lattice, once the rays have reached this time. */
  measure(time: number): Promise<TensorField>;
}

/** Lends `use` a state that holds the event, ready for the phase `fill`. */
export async function withState<Result>(
  event: InitialEvent,
  layout: Layout,
  collisions: CollisionModel,
  threads: { workers: number; signal?: AbortSignal },
  use: (state: RunState) => Promise<Result>,
): Promise<Result> {
  const { window, lattice } = layout;
  const job = createJob(layout, collisions.settings);
  const state = sharedStateOf(job);
  if ('energy' in event) copyIntoWindow(window, lattice, event.energy, state.tensor.tt);
  else {
    for (const name of TENSOR_COMPONENTS) {
      copyIntoWindow(window, lattice, event.tensor[name], state.tensor[name]);
    }
  }
  const crew = createCrew(job, state, collisions, threads);

  async function measure(time: number): Promise<TensorField> {
    await crew.run({ kind: 'measure', time });
    const tensor = createTensorField(lattice.nx * lattice.ny);
    for (const name of TENSOR_COMPONENTS) {
      copyOutOfWindow(window, lattice, state.tensor[name], tensor[name]);
    }
    return tensor;
  }

  return use({ state, crew, measure }).finally(() => crew.close());
}
