// Until a cell of a run from τ = 0 forms, it is flat: its particles have no p_z, so it does no work,
// however long it waits. When it forms, it opens into the Kurkela-Zhu form about each azimuth.
import { dot } from '@ektlab/base';
import { ENERGY_POWER, type Channel } from '../collisions/collisions.js';
import type { Rays } from '../rays/rays.js';
import { squeezedEnergies } from './spectrum.js';

/** A cell counts as flat if it has less than this share of the P_L that free streaming leaves of that form. */
const LEAST_PRESSURE = 0.7;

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
 * It goes by the cell's P_L alone, so it leaves an open cell as it is, and serves particles that fly in.
 */
export function createOpener(
  channels: readonly Channel[],
  rays: Rays,
  squeeze: number,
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

  return (values, energy, formed) => {
    let [pressure, flat] = [0, 0];
    channels.forEach(({ power }, channel) => {
      if (power !== ENERGY_POWER) return;
      const first = channel * count;
      for (let ray = 0; ray < azimuths; ray++) flat += share[0] * values[first + ray];
      for (let ray = azimuths; ray < count; ray++) pressure += stresses[ray] * values[first + ray];
    });
    if (!(pressure < LEAST_PRESSURE * Math.min(formed, 1) ** 2 * plOverE * energy && flat > 0))
      return;
    const part = Math.min((energy - pressure / plOverE) / flat, 1);
    channels.forEach(({ power }, channel) => {
      const [first, shape = energies] = [channel * count, shapes.get(power)];
      for (let k = 0; k < azimuths; k++) {
        const moved = part * values[first + k];
        values[first + k] -= moved;
        for (let ray = k; ray < count; ray += azimuths) values[first + ray] += moved * shape[ray];
      }
    });
  };
}
