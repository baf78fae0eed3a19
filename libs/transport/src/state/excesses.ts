import type { Outside } from '../collisions/collisions.js';
import { ratio, total } from '../fields/statistics.js';
import type { SharedState } from './layout.js';
import type { Excess } from './observer.js';

export function noteOutside({ outside, passed }: SharedState, place: number, own: Outside): void {
  const isShare = typeof own === 'number';
  outside[place] = isShare ? own : 1;
  passed.limit[place] = isShare ? -1 : own.limit;
  if (!isShare) passed.value[place] = own.value;
}

/** Those of the last collisions. */
export function excessesOf({ collided, outside, passed }: SharedState): Excess[] {
  const sums: { energy: number; value: number }[] = [];
  for (let place = 0; place < outside.length; place++) {
    const limit = passed.limit[place];
    if (outside[place] === 0 || limit < 0) continue;
    const own = (sums[limit] ??= { energy: 0, value: 0 });
    own.energy += collided[place];
    own.value += collided[place] * passed.value[place];
  }
  const whole = total(collided);
  return sums.flatMap(({ energy, value }, limit) => [
    { limit, share: ratio(energy, whole), value: ratio(value, energy) },
  ]);
}
