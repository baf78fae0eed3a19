// Dileptons from q q̄ → γ*, with p k = M²/2a for the opening a = 1 − cos θ, and p/k = e^{2r}:
//   dN/(d⁴x M dM) = 16πα² ΣQ²/(2π)⁶ ∫ dΩ_p dΩ_k dr f(p) f(k) M²/4a².
import { QUARKS, type Band } from '../cells/cell.js';
import { Pair } from '../sampling/pair.js';
import type { ProbeSettings } from '../settings.js';
import { ALPHA, roomFor, squaredCharges, type Process } from './process.js';

export function annihilation({ plasma }: ProbeSettings, band: Band): Process {
  const { sizes } = band;
  const factor = (16 * Math.PI * ALPHA ** 2 * squaredCharges(plasma)) / (4 * Math.PI ** 4);
  const pair = new Pair();
  const { first, second } = pair;
  const probe = { t: 0, x: 0, y: 0, z: 0, quadrupole: 0 };
  /** The momenta are in units of M. */
  const sample = { p: 0, k: 0, weight: 0 };
  const partners = roomFor(band);

  return {
    probe,

    draw(point, { hardness, particles }) {
      pair.draw(point, particles, particles, 0.8 * hardness * hardness);
      const mean = 1 / Math.sqrt(2 * pair.opening);
      // r is logistic, and about as wide as exp(−(p + k)/scale).
      const width = 0.55 * Math.acosh(1 + 1 / (2 * mean * hardness));
      const odds = point[4] / (1 - point[4]);
      const p = (sample.p = mean * odds ** width);
      const k = (sample.k = (mean * mean) / p);
      const density = (pair.density * point[4] * (1 - point[4])) / width;
      sample.weight = factor / (4 * pair.opening ** 2 * density);

      probe.t = p + k;
      probe.x = p * first.x + k * second.x;
      probe.y = p * first.y + k * second.y;
      probe.z = p * first.z + k * second.z;
      // Collins and Soper's cos θ is 2 (p_z k − k_z p)/(M M_T).
      const cos2 = (2 * p * k * (first.z - second.z)) ** 2 / (1 + probe.x ** 2 + probe.y ** 2);
      probe.quadrupole = (3 * cos2 - 1) / 2;
    },

    weigh(cell, turns, to) {
      cell.aim(QUARKS, second, turns);
      cell.read(sample.k, band, partners);
      cell.aim(QUARKS, first, turns);
      cell.read(sample.p, band, to);
      for (let at = 0; at < sizes.length; at++) {
        to[at] *= sample.weight * partners[at] * sizes[at] * sizes[at];
      }
    },
  };
}
