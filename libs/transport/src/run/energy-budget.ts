import { ENERGY_POWER } from '../collisions/collisions.js';
import type { EarlyStage } from '../early/early-stage.js';
import { firstSlice, sliceCount } from '../fields/window.js';
import type { TransportPlan } from '../plan/plan.js';
import { redshiftOf } from '../rays/flight.js';
import { lengthAt, rayCount, raysAt } from '../rays/rays.js';
import type { Flight, Observer } from '../state/observer.js';
import { boosted, type Charges } from './laboratory.js';

/** What has become of a slice's energy. The lists run over its rays, as sums over its cells. */
export interface SliceBudget {
  readonly kept: Float64Array;
  /** What has left through its sides, and has streamed freely since. */
  readonly left: Float64Array;
  readonly work: number;
  readonly escaped: number;
}

/** Where the energy has gone, as of the last flight, from what each flight does to each ray. */
export interface EnergyBudget extends Observer {
  ofSlice(slice: number): SliceBudget;
  /** What has left the lattice. */
  escaped(): Charges;
  /** Counts what a run from τ = 0 has lost before its first flight. */
  add(early: EarlyStage): void;
}

/** The lists run over the lattice's slices, and `left` is [slice][ray]. */
interface Notes extends Record<'left' | 'work' | 'escaped', Float64Array> {
  energy: number;
  momentum: number;
}

export function createEnergyBudget({ lattice, layout }: TransportPlan): EnergyBudget {
  const { run, window } = layout;
  const { fan } = run;
  const { geometry, azimuths } = fan;
  const { dx, dy, nz = 1, dz = 1 } = lattice;
  const [count, slices, origin] = [rayCount(fan), sliceCount(window), window.axes[2]?.origin ?? 0];
  const first = firstSlice(lattice, window);
  const [left, work, escaped] = [nz * count, nz, nz].map((size) => new Float64Array(size));
  const notes: Notes = { left, work, escaped, energy: 0, momentum: 0 };
  const kept = new Float64Array(nz * count);

  /** Adds an energy that has left a place along the beam with this v_z. */
  function lose(energy: number, z: number, place: number): void {
    const gone = boosted({ energy: energy * dz, momentum: energy * z * dz }, place, geometry);
    notes.energy += gone.energy;
    notes.momentum += gone.momentum;
  }

  function followRay(flight: Flight, ray: number, weight: number, z: number): void {
    const redshift = redshiftOf(fan, Math.floor(ray / azimuths), flight.from, flight.to);
    // This is ∫ P_L dτ along the flight. What left is taken to have done half of its work.
    const loss = 1 / redshift - 1;
    for (let inWindow = 0; inWindow < slices; inWindow++) {
      const [at, slice] = [ray * slices + inWindow, first + inWindow];
      const [stayed, lost] = [weight * flight.kept[at], weight * flight.lost[at]];
      notes.work[slice] += loss * (stayed + lost / 2) - (weight * flight.gained[at]) / redshift;
      notes.escaped[slice] += lost * (1 + loss / 2);
      const own = slice * count + ray;
      notes.left[own] = notes.left[own] * redshift ** (ENERGY_POWER + 1) + flight.lost[at];
      kept[own] = flight.kept[at];
      if (lost !== 0) lose(lost, z, origin + inWindow * dz);
    }
    // These are E + p_z and E − p_z, which two beams at the speed of light would carry.
    lose((weight * (1 + z) * flight.passed[2 * ray]) / 2, 1, origin);
    lose((weight * (1 - z) * flight.passed[2 * ray + 1]) / 2, -1, origin);
  }

  return {
    notes,
    afterFlight(flight) {
      const { share, z } = raysAt(fan, flight.to);
      const volume = dx * dy * lengthAt(geometry, flight.to);
      for (let ray = 0; ray < count; ray++) followRay(flight, ray, volume * share[ray], z[ray]);
    },
    add(early) {
      early.work.forEach((energy, slice) => (notes.work[slice] += energy));
      for (const { energy, speed, place } of early.escaped) lose(energy, speed, place);
    },
    ofSlice: (slice) => ({
      kept: kept.subarray(slice * count, (slice + 1) * count),
      left: notes.left.subarray(slice * count, (slice + 1) * count),
      work: notes.work[slice],
      escaped: notes.escaped[slice],
    }),
    escaped: () => ({ energy: notes.energy, momentum: notes.momentum }),
  };
}
