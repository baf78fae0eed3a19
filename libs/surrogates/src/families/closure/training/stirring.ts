// The number and p² follow the energy closely in the data, and a little less so in a closure's own
// run. Networks that read much into that are stiff, and turn small errors into large ones. So training
// stirs those moments, and asks that only the linear rates respond.
import type { Random } from '@ektlab/base';
import { range } from 'd3-array';
import { CHANNELS, ENERGY } from '../../../../assembly/closure/layout.js';
import type { Sample } from './samples.js';

/** The scatter of each pattern, far from equilibrium. */
const SCATTER = 0.03;

/** Factors on the moments, as [cell][channel][ray]. Without `noise` they are 1. */
export function stirringOf(
  { samples, rays }: { readonly samples: readonly Sample[]; readonly rays: number },
  channels: number,
  noise?: Random,
): Float32Array {
  const factors = new Float32Array(samples.length * channels * rays).fill(1);
  if (!noise) return factors;
  samples.forEach(({ onRays, rays: count, reach }, cell) => {
    const row = (at: number): Float32Array => onRays.subarray(at * count);
    const [energy, x, y] = [ENERGY, channels, channels + 1].map(row);
    for (const channel of range(channels).filter((at) => at % CHANNELS !== ENERGY)) {
      const [even, dense, a, b, c, d] = range(6).map(() => SCATTER * reach * noise.normal());
      const first = (cell * channels + channel) * rays;
      for (let at = 0; at < count; at++) {
        const angular =
          a * x[at] + b * y[at] + c * (x[at] ** 2 - y[at] ** 2) + 2 * d * x[at] * y[at];
        factors[first + at] += even + angular + (dense * (energy[at] - 1)) / (energy[at] + 1);
      }
    }
  });
  return factors;
}
