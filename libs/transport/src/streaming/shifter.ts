import { instantiate } from '@ektlab/base';
import { varying, type Axis } from '../fields/lattice.js';
import type { Window } from '../fields/window.js';
import type { Displacement } from '../rays/flight.js';
import { stencilOf, type Stencil } from './stencil.js';

/** Rows are whole vectors, and never a multiple of 128 bytes, which would crowd the cache's sets. */
export function pitchFor(width: number): number {
  const pitch = 4 * Math.ceil(width / 4);
  return pitch % 32 === 0 ? pitch + 4 : pitch;
}

/** Multiplies a field by `factor` and moves it. Returns the sums of what stays and what leaves. */
export type Shift = (field: Float32Array, factor: number) => { kept: number; lost: number };

/** The exports of assembly/streaming/shift.ts, which documents them. */
interface Exports {
  shiftRows(field: number, bytes: number, length: number, pitch: number): number;
  shiftColumns(field: number, bytes: number, length: number, stride: number): number;
  scaleAndSum(field: number, bytes: number, pitch: number, factor: number): number;
}

const GHOST_BYTES = 64;

/**
 * Gives the shift of a window's fields by a displacement, made in `parts` equal parts. The rows must
 * have the pitch of `pitchFor`. Values up to `floor` become zeros, which cost next to nothing.
 */
export function createShifter(
  { axes, pitch, places }: Window,
  floor: number,
  parts = 1,
): (displacement: Displacement) => Shift {
  const module = instantiate<Exports>('streaming');
  const { shiftRows, shiftColumns, scaleAndSum } = module.exports;
  const lineBytes = 16 * Math.max(pitch, ...axes.map(({ cells }) => cells)) + 2 * GHOST_BYTES;
  module.allocate(64);
  const line = module.allocate(lineBytes) + GHOST_BYTES;
  const result = module.allocate(lineBytes);
  const address = module.allocate(4 * (places + 3 * pitch));
  const held = new Float32Array(module.buffer(), address, places);
  const floats = new Float32Array(module.buffer(), 0, 8);
  const integers = new Int32Array(module.buffer(), 32, 5);

  function sweep({ cells, stride, periodic }: Axis, stencil: Stencil): number {
    const { weights, least, most, whole, direction } = stencil;
    if (whole === 0 && most === 0) return 0;
    floats.set(weights);
    floats.set([least, most, floor], weights.length);
    const moved = periodic ? whole % cells : Math.min(whole, cells);
    integers.set([moved, direction, Number(periodic), line, result]);
    return stride === 1
      ? shiftRows(address, 4 * places, cells, 4 * pitch)
      : shiftColumns(address, 4 * places, cells, 4 * stride);
  }

  return (displacement) => {
    const sweeps = varying(axes)
      .map((axis) => ({ axis, distance: displacement[axis.name] / axis.step }))
      // Limited sweeps do not commute. Going by their lengths keeps the lattice's symmetries.
      .sort((a, b) => Math.abs(b.distance) - Math.abs(a.distance))
      .map(({ axis, distance }) => ({ axis, stencil: stencilOf(distance / parts) }));
    return (field, factor) => {
      held.set(field);
      let lost = 0;
      for (let part = 0; part < parts; part++) {
        lost += factor * sweeps.reduce((sum, { axis, stencil }) => sum + sweep(axis, stencil), 0);
      }
      const kept = scaleAndSum(address, 4 * places, 4 * pitch, factor);
      field.set(held);
      return { kept, lost };
    };
  };
}
