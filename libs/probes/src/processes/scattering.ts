// Photons from q g → γ q and q q̄ → γ g. With the photon as p′, and 𝒬 the screened 1/t,
//   dN/d⁴x = 64 e² ΣQ² g² ∫ dΓ f_q(p) [(−s𝒬 − t/s) f_g(k) (1 − f_q(k′)) + u𝒬 f_q(k) (1 + f_g(k′))].
// A sample has p + k = 1, and also stands for the scattering with p and k exchanged.
import { QUARK_XI2 } from '@ektlab/kernels';
import { dopplerOf, GLUONS, QUARKS, type Band } from '../cells/cell.js';
import { Direction } from '../cells/directions.js';
import { Pair } from '../sampling/pair.js';
import type { ProbeSettings } from '../settings.js';
import { Outcome } from './outcome.js';
import { ALPHA, roomFor, squaredCharges, type Process } from './process.js';

/** ln(p/k) is logistic, with this width. */
const WIDTH = 0.8;

/** The density in p, at these odds p/k over the likeliest. */
function densityOfShare(odds: number, p: number, k: number): number {
  const power = odds ** (1 / WIDTH);
  return power / ((1 + power) ** 2 * WIDTH * p * k);
}

export function scattering({ plasma, lambda, measure }: ProbeSettings, band: Band): Process {
  const { sizes } = band;
  const couplings = 64 * 4 * Math.PI * ALPHA * squaredCharges(plasma) * (lambda / 3);
  // dΓ = p k S³ dS dp dΩ_p dΩ_k/(4 (2π)⁶) × dΩ/32π², for the total energy S.
  const phaseSpace = (4 * Math.PI) ** 2 / (4 * (2 * Math.PI) ** 6 * 8 * Math.PI);
  const factor = (couplings * phaseSpace) / ((measure === 'transverse' ? 2 : 4) * Math.PI);
  const pair = new Pair();
  const { first, second } = pair;
  const outcome = new Outcome();
  const [photon, recoil] = [new Direction(), new Direction()];
  const probe = { t: 0, x: 0, y: 0, z: 0, quadrupole: 0 };
  /** `total` is S over the photon's size. */
  const sample = { p: 0, total: 0, weight: 0 };
  const [quarksP, gluonsP, quarksK, gluonsK, quarksOut, gluonsOut] = Array(6)
    .fill(band)
    .map(roomFor);

  return {
    probe,

    draw(point, { hardness, mass2, particles, photons }) {
      pair.draw(point, photons, particles, Math.min(1.5 * hardness, 2));
      // Mostly the photon takes the place of p, and k is a typical particle.
      const likeliest = (hardness + 0.8) / 2;
      const odds = likeliest * (point[4] / (1 - point[4])) ** WIDTH;
      const p = odds / (1 + odds);
      const k = 1 / (1 + odds);
      const softest = (QUARK_XI2 * mass2) / (8 * (hardness + 0.5));
      outcome.draw(point[5], point[6], pair, p, hardness, softest);

      const { energy, x, y, z } = outcome;
      photon.set(x / energy, y / energy, z / energy);
      recoil.set(
        (p * first.x + k * second.x - x) / (1 - energy),
        (p * first.y + k * second.y - y) / (1 - energy),
        (p * first.z + k * second.z - z) / (1 - energy),
      );
      probe.t = energy;
      probe.x = x;
      probe.y = y;
      probe.z = z;
      const density =
        pair.density * densityOfShare(odds / likeliest, p, k) * outcome.density +
        pair.exchangedDensity *
          densityOfShare(1 / (odds * likeliest), p, k) *
          outcome.exchangedDensity;
      sample.p = p;
      sample.total = 1 / (measure === 'transverse' ? Math.sqrt(x * x + y * y) : energy);
      sample.weight = (factor * p * k * sample.total ** 4) / density;
    },

    weigh(cell, turns, to) {
      const { p, total, weight } = sample;
      const { energy, s, w } = outcome;
      const { flow, medium } = cell;
      cell.aim(QUARKS, first, turns);
      cell.read(total * p, band, quarksP);
      cell.aim(GLUONS, first, turns);
      cell.read(total * p, band, gluonsP);
      cell.aim(QUARKS, second, turns);
      cell.read(total * (1 - p), band, quarksK);
      cell.aim(GLUONS, second, turns);
      cell.read(total * (1 - p), band, gluonsK);
      cell.aim(QUARKS, recoil, turns);
      cell.read(total * (1 - energy), band, quarksOut);
      cell.aim(GLUONS, recoil, turns);
      cell.read(total * (1 - energy), band, gluonsOut);

      // q² = ω² − t of either exchange, in the rest frame, over the square of the size.
      const atRest = energy * dopplerOf(flow, photon, turns);
      const fromP = total * total * ((p * dopplerOf(flow, first, turns) - atRest) ** 2 + s * w);
      const fromK =
        total * total * (((1 - p) * dopplerOf(flow, second, turns) - atRest) ** 2 + s * (1 - w));
      for (let at = 0; at < sizes.length; at++) {
        const size2 = sizes[at] * sizes[at];
        const screening = (QUARK_XI2 * medium.quarkMass2) / size2;
        // −s𝒬
        const ofP = fromP / ((fromP + screening) * w);
        const ofK = fromK / ((fromK + screening) * (1 - w));
        const compton =
          (ofP + w) * quarksP[at] * gluonsK[at] + (ofK + 1 - w) * quarksK[at] * gluonsP[at];
        const pairs = (ofP * (1 - w) + ofK * w) * quarksP[at] * quarksK[at];
        to[at] = weight * size2 * (compton * (1 - quarksOut[at]) + pairs * (1 + gluonsOut[at]));
      }
    },
  };
}
