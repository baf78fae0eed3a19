import { ENERGY_POWER } from '../collisions/collisions.js';
import { ratio } from '../fields/observables.js';
import type { Tensor } from '../fields/tensor.js';
import { azimuthOf, flightOf, lengthAt, raysAt, tensorOfRays } from '../rays/rays.js';
import type { Layout } from './job.js';
import type { Observables } from './options.js';

/** Where the energy has gone, from what each flight does to each ray. */
export interface Books {
  /** `sums` holds, for each ray in turn, the energy that stayed and that left. */
  enterFlight(from: number, to: number, sums: Float64Array): void;
  /** T^μν of what has left the lattice and has streamed freely since, as a sum over cells. */
  beyond(): Tensor;
  /** As of the last flight, given the energy then on the lattice. The first call opens the books. */
  read(energy: number): Pick<Observables, 'v2' | 'v3' | 'work' | 'escaped' | 'imbalance'>;
}

export function createBooks({ run: { fan, from: start }, lattice }: Layout): Books {
  const { geometry, azimuths } = fan;
  const area = lattice.dx * lattice.dy;
  const transverse = new Float64Array(azimuths);
  let rays = raysAt(fan, start);
  const left = new Float64Array(rays.count);
  let [work, escaped] = [0, 0];
  let opening: number | undefined;

  function harmonic(n: number): number {
    let [re, im, total] = [0, 0, 0];
    transverse.forEach((energy, k) => {
      const [cos, sin] = azimuthOf(k, azimuths);
      re += energy * Math.cos(n * Math.atan2(sin, cos));
      im += energy * Math.sin(n * Math.atan2(sin, cos));
      total += energy;
    });
    return ratio(Math.hypot(re, im), total);
  }

  return {
    enterFlight(from, to, sums) {
      rays = raysAt(fan, to);
      const { share, x, y, count } = rays;
      transverse.fill(0);
      for (let ray = 0; ray < count; ray++) {
        const weight = area * lengthAt(geometry, to) * share[ray];
        const [kept, lost] = [weight * sums[2 * ray], weight * sums[2 * ray + 1]];
        const { redshift } = flightOf(fan, Math.floor(ray / azimuths), from, to);
        // This is ∫ P_L dτ along the flight. What left is taken to have done half of its work.
        const loss = 1 / redshift - 1;
        work += loss * (kept + lost / 2);
        escaped += lost * (1 + loss / 2);
        left[ray] = left[ray] * redshift ** (ENERGY_POWER + 1) + sums[2 * ray + 1];
        transverse[ray % azimuths] += (kept + weight * left[ray]) * Math.hypot(x[ray], y[ray]);
      }
    },
    beyond: () => tensorOfRays(rays, left),
    read(energy) {
      opening ??= energy;
      const imbalance = ratio(energy + work + escaped - opening, opening);
      return { v2: harmonic(2), v3: harmonic(3), work, escaped, imbalance };
    },
  };
}
