import { instantiate } from '@ektlab/base';
import { varying, type Axis } from '../fields/lattice.js';
import { LANES, sliceCount, type Window } from '../fields/window.js';
import type { Displacement } from '../rays/flight.js';
import type { Geometry } from '../rays/rays.js';
import { linesOf, sliceStarts, type Lines } from './lines.js';
import { balanceSlices, type Balance } from './rapidity-balance.js';
import { stencilOf, type Stencil } from './stencil.js';

/** Runs are whole vectors, and never a multiple of 128 bytes, which would crowd the cache's sets. */
export function pitchFor(width: number): number {
  const pitch = LANES * Math.ceil(width / LANES);
  return pitch % 32 === 0 ? pitch + LANES : pitch;
}

/** The sums of a field's shift, all times its factor. The lists run over the window's slices. */
export interface Tally {
  readonly kept: number[];
  /** What has left through the slice's sides. */
  readonly lost: number[];
  /** What the slice has gained by the shift along the beam, which comes first. */
  readonly gained: number[];
  /** What has left through the ends, times e^η and e^−η, with η = 0 at the first slice and all over a box. */
  readonly passed: readonly number[];
}

/** Multiplies a field by `factor` and moves it. */
export type Shift = (field: Float32Array, factor: number) => Tally;

/** The exports of assembly/streaming/shift.ts, which documents them. */
interface Exports {
  shiftRows(field: number, lines: number, end: number): void;
  shiftColumns(field: number, lines: number, end: number): void;
  scaleAndSum(from: number, end: number, factor: number): number;
}

interface Sweep {
  readonly axis: Axis;
  /** In cells. */
  readonly distance: number;
  readonly stencil: Stencil;
}

/** A field's sum in each slice before and after its shift along the beam, and what is still to mend. */
type SliceSums = { before: number[]; after: number[] } & Balance;

const GHOST_BYTES = 64;
const MOST_WHOLE = 2 ** 30;

/** What a shifter holds: a field, and a table for each axis after the first. */
export function shifterBytes({ axes, places }: Window): number {
  return places * (3 + axes.length);
}

/**
 * Gives the shift of a window's fields by a displacement, made in `parts` equal parts. The runs must
 * have the pitch of `pitchFor`. Values up to `floor` become zeros, which cost next to nothing.
 */
export function createShifter(
  window: Window,
  floor: number,
  parts = 1,
  geometry: Geometry = 'box',
): (displacement: Displacement) => Shift {
  const { axes, places } = window;
  const module = instantiate<Exports>('streaming', shifterBytes(window));
  const { shiftRows, shiftColumns, scaleAndSum } = module.exports;
  const rows = linesOf(window, 0);
  const [slices, starts] = [sliceCount(window), sliceStarts(window, rows)];
  const lineBytes = 16 * Math.max(...axes.map(({ cells }) => cells)) + 2 * GHOST_BYTES;
  module.allocate(64);
  const line = module.allocate(lineBytes) + GHOST_BYTES;
  const losses = module.allocate(8 * slices);
  const address = module.allocate(4 * places);
  const tables = new Map<Axis, Lines['bounds']>();
  for (const axis of varying(axes)) {
    const { table, bounds } = axis === axes[0] ? rows : linesOf(window, axes.indexOf(axis));
    const first = module.allocate(table.byteLength);
    new Int32Array(module.buffer(), first).set(table);
    tables.set(
      axis,
      bounds.map((at) => first + 4 * at),
    );
  }
  const held = new Float32Array(module.buffer(), address, places);
  const gone = new Float64Array(module.buffer(), losses, slices);
  const floats = new Float32Array(module.buffer(), 0, 8);
  const integers = new Int32Array(module.buffer(), 32, 6);
  floats[7] = floor;
  integers.set([line, losses], 4);

  function sweep({ axis, stencil }: Sweep, slice: number): void {
    const { name, cells, periodic } = axis;
    const { weights, least, most, whole, direction } = stencil;
    floats.set(weights);
    floats[5] = least;
    floats[6] = most;
    integers[0] = periodic ? whole % cells : Math.min(whole, MOST_WHOLE);
    integers[1] = direction;
    integers[2] = Number(periodic);
    integers[3] = Number(name === 'z');
    const bounds = tables.get(axis) ?? [];
    (name === 'x' ? shiftRows : shiftColumns)(address, bounds[slice], bounds[slice + 1]);
  }

  function load(field: Float32Array, slice: number): void {
    held.set(field.subarray(starts[slice], starts[slice + 1]), starts[slice]);
  }

  function scale(slice: number, factor: number): number {
    return scaleAndSum(address + 4 * starts[slice], address + 4 * starts[slice + 1], factor);
  }

  function takeLoss(slice: number): number {
    const loss = gone[slice];
    gone[slice] = 0;
    return loss;
  }

  /** Loads and shifts the field. What leaves the window short of its ends counts for the sides. */
  function shiftSlices(field: Float32Array, alongBeam: Sweep): SliceSums {
    const before = Array.from({ length: slices }, (_, slice) => {
      load(field, slice);
      return scale(slice, 1);
    });
    for (let part = 0; part < parts; part++) sweep(alongBeam, 0);
    const left = takeLoss(alongBeam.stencil.direction > 0 ? slices - 1 : 0);
    const after = before.map((_, slice) => scale(slice, 1) + gone[slice]);
    const { axis, distance } = alongBeam;
    const balance =
      geometry === 'box'
        ? { factors: after.map(() => 1), ends: [left, left] }
        : balanceSlices({ before, after, left, distance, step: axis.step });
    return { before, after, ...balance };
  }

  return (displacement) => {
    let alongBeam: Sweep | undefined;
    const inPlane: Sweep[] = [];
    for (const axis of tables.keys()) {
      const distance = displacement[axis.name] / axis.step;
      if (distance === 0) continue;
      const own = { axis, distance, stencil: stencilOf(distance / parts) };
      if (axis.name === 'z') alongBeam = own;
      // Limited sweeps do not commute. The longer goes first, which keeps the plane's symmetries.
      else if (inPlane[0] && Math.abs(distance) > Math.abs(inPlane[0].distance))
        inPlane.unshift(own);
      else inPlane.push(own);
    }
    return (field, factor) => {
      const moved = alongBeam && shiftSlices(field, alongBeam);
      const passed = moved ? [factor * moved.ends[0], factor * moved.ends[1]] : [0, 0];
      const tally: Tally = { kept: [], lost: [], gained: [], passed };
      // A slice stays in the cache from one pass to the next, where a whole field would not.
      for (let slice = 0; slice < slices; slice++) {
        if (!moved) load(field, slice);
        for (let part = 0; part < parts; part++) for (const each of inPlane) sweep(each, slice);
        const own = factor * (moved?.factors[slice] ?? 1);
        tally.kept.push(scale(slice, own));
        tally.lost.push(own * takeLoss(slice));
        tally.gained.push(moved ? own * moved.after[slice] - factor * moved.before[slice] : 0);
        field.set(held.subarray(starts[slice], starts[slice + 1]), starts[slice]);
      }
      return tally;
    };
  };
}
