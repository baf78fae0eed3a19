import { allocateShared } from '@ektlab/base';
import type { Channel, RunOutline } from '../collisions/collisions.js';
import { isQuark } from '../fields/shares.js';
import {
  EVEN_COMPONENTS,
  TENSOR_COMPONENTS,
  type TensorComponent,
  type TensorField,
} from '../fields/tensor.js';
import { sliceCount, type Window } from '../fields/window.js';
import { isEven, rayCount } from '../rays/rays.js';
import type { Pacing } from '../formation/onset.js';
import { createOutsideRecord, type OutsideRecord } from './excesses.js';
import { FAINT_LEVELS } from './faint.js';
import type { FlightSums } from './observer.js';

/** How a run's state is laid out and what it means. Plain data. */
export interface Layout {
  readonly run: RunOutline;
  /** The cells that the event can reach. Only these are stored and computed. */
  readonly window: Window;
  readonly channels: readonly Channel[];
  /** The equal shifts that make up a flight. */
  readonly shifts: number;
  /** The largest T^ττ at the first time. */
  readonly peak: number;
  /** The cells that a thread takes at once. */
  readonly chunk: number;
  readonly fromTensor: boolean;
  readonly pacing: Pacing;
}

/** The memory that all threads share. Its fields lie over the window. */
export interface SharedState extends OutsideRecord {
  /** The next part of the phase that no thread has taken. */
  readonly next: Int32Array;
  /** Those of the last flight. */
  readonly sums: FlightSums;
  /** The event before `fill`, and the result after `measure`. */
  readonly tensor: TensorField;
  /** The same of the quarks' share of T^ττ, if the plasma has quarks. */
  readonly quarkShare?: Float64Array;
  /** Each cell's T^ττ if it took part in the last `collide`, which the `OutsideRecord` is of. */
  readonly collided: Float64Array;
  /** What `findFaint` has made of those, if the collisions are approximate. */
  readonly faint: Float64Array;
  /** What `fieldsOf` reads. */
  readonly values: SharedArrayBuffer;
}

export function chunkCount({ window, chunk }: Layout): number {
  return Math.ceil(window.places / chunk);
}

export function fieldCount({ run, channels }: Layout): number {
  return channels.length * rayCount(run.fan);
}

export function measuredComponents({ run }: Layout): readonly TensorComponent[] {
  return isEven(run.fan.w) ? EVEN_COMPONENTS : TENSOR_COMPONENTS;
}

export function createSharedState(layout: Layout): SharedState {
  const { places } = layout.window;
  const [rays, slices] = [rayCount(layout.run.fan), sliceCount(layout.window)];
  const doubles = (length: number): Float64Array =>
    new Float64Array(new SharedArrayBuffer(8 * length));
  const components = measuredComponents(layout).map((name) => [name, doubles(places)]);
  return {
    next: new Int32Array(new SharedArrayBuffer(4)),
    sums: {
      kept: doubles(rays * slices),
      lost: doubles(rays * slices),
      gained: doubles(rays * slices),
      passed: doubles(2 * rays),
    },
    tensor: Object.fromEntries(components) as TensorField,
    quarkShare: layout.run.plasma.species.some(isQuark) ? doubles(places) : undefined,
    collided: doubles(places),
    faint: doubles(FAINT_LEVELS * slices),
    ...createOutsideRecord(places),
    values: allocateShared(4 * places * fieldCount(layout)),
  };
}

/** Leaves no part of the phase for any thread to take. */
export function abandonPhase({ next }: SharedState): void {
  Atomics.store(next, 0, 2 ** 30);
}

/** The state proper: a field for each channel of each ray, as [channel][ray]. */
export function fieldsOf(layout: Layout, { values }: SharedState): Float32Array[] {
  const { places } = layout.window;
  return Array.from(
    { length: fieldCount(layout) },
    (_, at) => new Float32Array(values, 4 * places * at, places),
  );
}

/** All that one step leaves for the next, and so what a checkpoint must hold. */
export function lastingArrays(layout: Layout, state: SharedState): (Float32Array | Float64Array)[] {
  return [...fieldsOf(layout, state), state.outside, state.faint];
}
