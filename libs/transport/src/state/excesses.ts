import type { Outside } from '../collisions/collisions.js';
import { ratio, total } from '../fields/statistics.js';
import type { Excess } from './observer.js';

/** For each cell, its share outside the range and then its `PassedLimit`, or the limit −1. */
export interface OutsideRecord {
  readonly outside: Float64Array;
  readonly passed: { readonly limit: Int8Array; readonly value: Float32Array };
}

export function createOutsideRecord(cells: number): OutsideRecord {
  const bytes = (each: number): SharedArrayBuffer => new SharedArrayBuffer(each * cells);
  return {
    outside: new Float64Array(bytes(8)),
    passed: { limit: new Int8Array(bytes(1)), value: new Float32Array(bytes(4)) },
  };
}

export function noteOutside({ outside, passed }: OutsideRecord, place: number, own: Outside): void {
  const isShare = typeof own === 'number';
  outside[place] = isShare ? own : 1;
  passed.limit[place] = isShare ? -1 : own.limit;
  if (!isShare) passed.value[place] = own.value;
}

export function excessesOf({ outside, passed }: OutsideRecord, energies: Float64Array): Excess[] {
  const sums: { energy: number; value: number }[] = [];
  for (let place = 0; place < outside.length; place++) {
    const limit = passed.limit[place];
    if (outside[place] === 0 || limit < 0) continue;
    const own = (sums[limit] ??= { energy: 0, value: 0 });
    own.energy += energies[place];
    own.value += energies[place] * passed.value[place];
  }
  const whole = total(energies);
  return sums.flatMap(({ energy, value }, limit) => [
    { limit, share: ratio(energy, whole), value: ratio(value, energy) },
  ]);
}
