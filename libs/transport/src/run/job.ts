import type { CollisionStep, RunOutline } from '../collisions/collisions.js';
import type { Lattice } from '../fields/lattice.js';
import { TENSOR_COMPONENTS, type TensorField } from '../fields/tensor.js';
import type { Window } from './window.js';

/** How a run's state is laid out and what it means. Plain data. */
export interface Layout {
  readonly run: RunOutline;
  readonly lattice: Lattice;
  readonly window: Window;
  readonly periodic: boolean;
  /** The equal shifts that make up a flight. */
  readonly shifts: number;
  readonly powers: readonly number[];
  /** The largest T^ττ at the first time. */
  readonly peak: number;
  /** The cells that a thread takes at once. */
  readonly block: number;
  readonly fromTensor: boolean;
}

/** What each thread is given once. */
export interface Job {
  readonly layout: Layout;
  readonly settings: unknown;
  readonly memory: SharedArrayBuffer;
}

/** Work that falls into independent parts: a ray each for `stream`, and else a block of cells. */
export type Phase =
  | { readonly kind: 'fill' }
  | { readonly kind: 'stream'; readonly from: number; readonly to: number }
  | { readonly kind: 'collide'; readonly step: Omit<CollisionStep, 'rays'> }
  | { readonly kind: 'measure'; readonly time: number };

/** The views of a job's memory. */
export interface SharedState {
  /** The next part of the phase that no thread has taken. */
  readonly next: Int32Array;
  /**
   * Two sums for each part of the last phase, which are added in order whoever made them: a ray's
   * energy that stayed and that left, or a block's energy and that outside the range of validity.
   */
  readonly sums: Float64Array;
  /** Over the window: the event before `fill`, and the result after `measure`. */
  readonly tensor: TensorField;
  /** Over the window: each cell's share outside the range of validity, in the last `collide`. */
  readonly outside: Float64Array;
  /** As [channel][ray]. */
  readonly pictures: readonly Float32Array[];
}

export function partsOf({ run, window, block }: Layout, kind: Phase['kind']): number {
  return kind === 'stream'
    ? run.fan.w.length * run.fan.azimuths
    : Math.ceil((window.pitch * window.height) / block);
}

function sizesOf(layout: Layout): Record<'places' | 'sums' | 'pictures', number> {
  const rays = partsOf(layout, 'stream');
  return {
    places: layout.window.pitch * layout.window.height,
    sums: 2 * Math.max(rays, partsOf(layout, 'collide')),
    pictures: rays * layout.powers.length,
  };
}

const COUNTER_BYTES = 64;
/** Those of `tensor` and `outside`. */
export const FIELD_BYTES = 8 * (TENSOR_COMPONENTS.length + 1);

export function createJob(layout: Layout, settings: unknown): Job {
  const { places, sums, pictures } = sizesOf(layout);
  const bytes = COUNTER_BYTES + 8 * sums + places * (FIELD_BYTES + 4 * pictures);
  return { layout, settings, memory: new SharedArrayBuffer(bytes) };
}

export function sharedStateOf({ layout, memory }: Job): SharedState {
  const { places, sums, pictures } = sizesOf(layout);
  const tensorAt = COUNTER_BYTES + 8 * sums;
  const picturesAt = tensorAt + places * FIELD_BYTES;
  const components = TENSOR_COMPONENTS.map((name, at) => [
    name,
    new Float64Array(memory, tensorAt + 8 * places * at, places),
  ]);
  return {
    next: new Int32Array(memory, 0, 1),
    sums: new Float64Array(memory, COUNTER_BYTES, sums),
    tensor: Object.fromEntries(components) as TensorField,
    outside: new Float64Array(memory, picturesAt - 8 * places, places),
    pictures: Array.from(
      { length: pictures },
      (_, at) => new Float32Array(memory, picturesAt + 4 * places * at, places),
    ),
  };
}
