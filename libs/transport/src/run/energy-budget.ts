import { ENERGY_POWER } from '../collisions/collisions.js';
import { cellVolume } from '../fields/lattice.js';
import { ratio, total } from '../fields/statistics.js';
import type { Tensor } from '../fields/tensor.js';
import { sliceCount } from '../fields/window.js';
import { redshiftOf } from '../rays/flight.js';
import { lengthAt, raysAt, tensorOfRays } from '../rays/rays.js';
import type { Layout } from '../state/layout.js';
import type { Observer } from '../state/observer.js';
import type { Observables } from './result.js';

/** Where the energy has gone, from what each flight does to each ray. */
interface EnergyBudget extends Observer {
  /** T^μν of what has left the lattice and has streamed freely since, as a sum over cells. */
  beyond(): Tensor;
  /** As of the last flight, given the energy then on the lattice. The first call sets the first energy. */
  read(energy: number): Pick<Observables, 'v2' | 'v3' | 'work' | 'escaped' | 'imbalance'>;
}

interface Notes {
  readonly left: Float64Array;
  work: number;
  escaped: number;
  first?: number;
}

export function createEnergyBudget({ run: { fan, from: start }, window }: Layout): EnergyBudget {
  const { geometry, azimuths } = fan;
  const volume = cellVolume(window.axes);
  const slices = sliceCount(window);
  const transverse = new Float64Array(azimuths);
  let rays = raysAt(fan, start);
  const angles = transverse.map((_, k) => Math.atan2(rays.y[k], rays.x[k]));
  const notes: Notes = { left: new Float64Array(rays.count), work: 0, escaped: 0 };

  function harmonic(n: number): number {
    const [re, im] = [Math.cos, Math.sin].map((wave) =>
      transverse.reduce((sum, energy, k) => sum + energy * wave(n * angles[k]), 0),
    );
    return ratio(Math.hypot(re, im), total(transverse));
  }

  return {
    notes,
    afterFlight(flight) {
      const { left } = notes;
      const { from, to } = flight;
      rays = raysAt(fan, to);
      const { share, x, y, count } = rays;
      transverse.fill(0);
      for (let ray = 0; ray < count; ray++) {
        const weight = volume * lengthAt(geometry, to) * share[ray];
        const sumOf = (sums: Float64Array): number =>
          total(sums.subarray(ray * slices, (ray + 1) * slices));
        const gone = sumOf(flight.lost) + flight.passed[ray];
        const [kept, lost] = [weight * sumOf(flight.kept), weight * gone];
        const redshift = redshiftOf(fan, Math.floor(ray / azimuths), from, to);
        // This is ∫ P_L dτ along the flight. What left is taken to have done half of its work.
        const loss = 1 / redshift - 1;
        notes.work += loss * (kept + lost / 2);
        notes.escaped += lost * (1 + loss / 2);
        left[ray] = left[ray] * redshift ** (ENERGY_POWER + 1) + gone;
        transverse[ray % azimuths] += (kept + weight * left[ray]) * Math.hypot(x[ray], y[ray]);
      }
    },
    beyond: () => tensorOfRays(rays, notes.left),
    read(energy) {
      const { work, escaped } = notes;
      const first = (notes.first ??= energy);
      const imbalance = ratio(energy + work + escaped - first, first);
      return { v2: harmonic(2), v3: harmonic(3), work, escaped, imbalance };
    },
  };
}
