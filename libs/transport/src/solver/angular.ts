import { azimuthOf } from '../rays/rays.js';
import { leastBeside, setCubicWeights } from './radial.js';

/** Sets `to` to the spectrum in a direction, from `spectra`, which are [ray][node]. */
export interface AngularInterpolation {
  aim(x: number, y: number, z: number): void;
  read(spectra: Float64Array, to: Float64Array): void;
}

/**
 * Bicubic interpolation in the elevation and the azimuth, between rings at these cos θ, in any order.
 * The rings go on across a pole turned by half. If they are even, they have z ≥ 0, as the directions
 * must, and go on across the equator as their mirror images.
 */
export function createAngularInterpolation(
  cosTheta: readonly number[],
  azimuths: number,
  isEven: boolean,
): AngularInterpolation {
  const own = cosTheta
    .map((cos, ring) => ({ angle: Math.asin(cos), ring, turn: 0 }))
    .sort((a, b) => a.angle - b.angle);
  const across = (edge: number, turn: number): typeof own =>
    own
      .filter(({ angle }) => angle !== edge)
      .map(({ angle, ring }) => ({ angle: 2 * edge - angle, ring, turn }))
      .reverse();
  const south = isEven ? across(0, 0) : across(-Math.PI / 2, azimuths / 2);
  const rings = [...south.slice(-2), ...own, ...across(Math.PI / 2, azimuths / 2).slice(0, 2)];
  const angles = Float64Array.from(rings, ({ angle }) => angle);
  const [firstCos, firstSin] = azimuthOf(0, azimuths);
  const firstAzimuth = Math.atan2(firstSin, firstCos);
  const evenNodes = Float64Array.of(-1, 0, 1, 2);
  const [up, around] = [new Float64Array(4), new Float64Array(4)];
  const rays = new Int32Array(16);

  return {
    aim(x, y, z) {
      const angle = Math.atan2(z, Math.sqrt(x * x + y * y));
      let first = 0;
      while (first < angles.length - 4 && angles[first + 2] <= angle) first++;
      setCubicWeights(up, angles, first, angle);
      const place = ((Math.atan2(y, x) - firstAzimuth) / (2 * Math.PI) + 1) * azimuths;
      setCubicWeights(around, evenNodes, 0, place % 1);
      for (let at = 0; at < 16; at++) {
        const { ring, turn } = rings[first + (at >> 2)];
        rays[at] = ring * azimuths + ((Math.floor(place) - 1 + (at & 3) + turn) % azimuths);
      }
    },
    read(spectra, to) {
      const nodes = to.length;
      const [w0, w1, w2, w3] = [around[0], around[1], around[2], around[3]];
      to.fill(0);
      for (let row = 0; row < 16; row += 4) {
        const weight = up[row >> 2];
        const a = nodes * rays[row];
        const b = nodes * rays[row + 1];
        const c = nodes * rays[row + 2];
        const d = nodes * rays[row + 3];
        for (let i = 0; i < nodes; i++) {
          to[i] +=
            weight *
            (w0 * spectra[a + i] + w1 * spectra[b + i] + w2 * spectra[c + i] + w3 * spectra[d + i]);
        }
      }
      const [a, b, c, d] = [nodes * rays[5], nodes * rays[6], nodes * rays[9], nodes * rays[10]];
      for (let i = 0; i < nodes; i++) {
        // Most values lie above their first neighbour's bound, and need look no further.
        if (to[i] >= leastBeside(spectra[a + i])) continue;
        const least = Math.min(spectra[a + i], spectra[b + i], spectra[c + i], spectra[d + i]);
        to[i] = Math.max(to[i], leastBeside(least));
      }
    },
  };
}
