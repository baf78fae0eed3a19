// Until a cell of a run from τ = 0 forms, it is flat: its particles have no p_z, so it does no work,
// however long it waits. When it forms, it opens into the Kurkela-Zhu form about each azimuth.
import { dot } from '@ektlab/base';
import {
  ENERGY_POWER,
  type Channel,
  type CollisionStep,
  type RunOutline,
} from '../collisions/collisions.js';
import { ratio } from '../fields/statistics.js';
import type { Rays } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/spectrum.js';

/** A cell counts as flat if it has less than this share of the P_L that free streaming leaves of that form. */
const LEAST_PRESSURE = 0.7;
/** A cell that formed before this share of the present time has been open for several steps. */
const LONG_AGO = 0.5;

/** Moves all of a cell's values to the equator, times a factor. Each channel keeps its sum over the sphere. */
export function flattened(values: Float32Array, rays: Rays, factor: number): Float32Array {
  const { count, azimuths, share } = rays;
  const flat = new Float64Array(values.length);
  values.forEach((value, at) => {
    const ray = at % count;
    flat[at - ray + (ray % azimuths)] += (factor * value * share[ray]) / share[0];
  });
  return Float32Array.from(flat);
}

/**
 * Opens what is flat of a cell with this T^ττ, which formed at the share `formed` of the present time.
 * Flat particles also fly into cells that are open. So it goes by what a cell holds: by a P_L too low
 * for one that has just formed, and by an equator fuller than the run's first form leaves it.
 */
export function createOpener(
  { fan, start: { squeeze }, from, since = from }: RunOutline,
  channels: readonly Channel[],
  { rays, time, duration }: CollisionStep,
): (values: Float32Array, energy: number, formed: number) => void {
  const { count, azimuths, share, z } = rays;
  const energies = squeezedEnergies(rays, squeeze);
  const stresses = share.map((own, ray) => own * z[ray] ** 2);
  const plOverE = dot(energies, stresses);
  // The form's momenta are scaled on each ray, so its n-th moment goes as the energy to the (n + 1)/4.
  const shapeOf = (power: number): Float64Array => {
    const shape = energies.map((energy) => energy ** ((power + 1) / 4));
    const scale = (azimuths * share[0]) / dot(shape, share);
    return shape.map((value) => scale * value);
  };
  const shapes = new Map(
    [...new Set(channels.map(({ power }) => power))].map((n) => [n, shapeOf(n)]),
  );
  const firsts = channels.flatMap(({ power }, at) => (power === ENERGY_POWER ? at * count : []));
  const [above, below] = [1, Math.max(fan.w.indexOf(-fan.w[1]), 1)].map((ring) => ring * azimuths);
  const steepest = (1 + ((fan.w[1] * squeeze) / since) ** 2) ** 2;

  /** The part of the equator that gives a cell the form's P_L, if it lacks that. */
  function lacking(values: Float32Array, energy: number, formed: number): number {
    if (formed < LONG_AGO - duration / time) return 0;
    let [pressure, flat] = [0, 0];
    for (const first of firsts) {
      for (let ray = 0; ray < azimuths; ray++) flat += share[0] * values[first + ray];
      for (let ray = azimuths; ray < count; ray++) pressure += stresses[ray] * values[first + ray];
    }
    const isLow = pressure < LEAST_PRESSURE * Math.min(formed, 1) ** 2 * plOverE * energy;
    return isLow ? Math.min(ratio(energy - pressure / plOverE, flat), 1) : 0;
  }

  /** The part of the equator at one azimuth that stands out from the rings beside it. */
  function excess(values: Float32Array, k: number): number {
    let [own, beside] = [0, 0];
    for (const first of firsts) {
      own += values[first + k];
      beside += (values[first + above + k] + values[first + below + k]) / 2;
    }
    return ratio(own - steepest * beside, own);
  }

  return (values, energy, formed) => {
    const least = lacking(values, energy, formed);
    for (let k = 0; k < azimuths; k++) {
      const part = Math.max(least, excess(values, k));
      if (part === 0) continue;
      channels.forEach(({ power }, channel) => {
        const [first, shape = energies] = [channel * count, shapes.get(power)];
        const moved = part * values[first + k];
        values[first + k] -= moved;
        for (let ray = k; ray < count; ray += azimuths) values[first + ray] += moved * shape[ray];
      });
    }
  };
}
