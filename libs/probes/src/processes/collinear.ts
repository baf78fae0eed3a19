// Photons of momentum k along their quarks' ray, from q → γ q and q q̄ → γ. In the rest frame,
//   (2π)³ E dN/(d⁴x d³k) = 12 ∫ dp (p²/k) (dΓ/dk) f(p) (1 − f(p − k)) + 2k ∫ dq (dΓ/dq) f(q) f(k − q).
import { QUARK, type Species } from '@ektlab/grids';
import {
  reducedSplittingRate,
  tabulatedSolution,
  type Channel,
  type Medium,
} from '@ektlab/kernels';
import { dopplerOf, QUARKS, type Band } from '../cells/cell.js';
import { Direction } from '../cells/directions.js';
import { setAngles } from '../sampling/pair.js';
import type { ProbeSettings } from '../settings.js';
import { ALPHA, roomFor, squaredCharges, type Process } from './process.js';

const PHOTON: Species = { name: 'photon', degeneracy: 2, statistics: 'bose' };

/** Their splitting functions go with e² ΣQ² in the place of g². */
const BREMSSTRAHLUNG: Channel = {
  legs: [QUARK, PHOTON, QUARK],
  splittingFunction: (z) => (1 + (1 - z) * (1 - z)) / z,
  colours: [0, 8 / 9, 0],
};
const FUSION: Channel = {
  legs: [PHOTON, QUARK, QUARK],
  splittingFunction: (z) => 3 * (z * z + (1 - z) * (1 - z)),
  colours: [8 / 9, 0, 0],
};

/** The mean momentum of the quark that has radiated, in the plasma's scale. */
const RECOIL = 1.8;

type Rate = (p: number, k: number) => number;

/**
 * Both dΓ/dk over λ²T*. The equation of `FUSION` does not hold z, and that of `BREMSSTRAHLUNG` is
 * the same in zr, so one line of one table serves both.
 */
function ratesIn({ debyeMass2, quarkMass2, tStar }: Medium, lambda: number): [Rate, Rate] {
  const solution = tabulatedSolution(FUSION, quarkMass2 / debyeMass2);
  const opacity = (lambda * tStar) / debyeMass2;
  return [
    reducedSplittingRate(
      BREMSSTRAHLUNG,
      0,
      opacity,
      (eta, z) => z * z * solution(eta / (z * z), 0.5),
    ),
    reducedSplittingRate(FUSION, 0, opacity, (eta) => solution(eta, 0.5)),
  ];
}

export function collinear({ plasma, lambda, measure }: ProbeSettings, band: Band): Process {
  const { sizes } = band;
  const couplings = (4 * Math.PI * ALPHA * squaredCharges(plasma)) / (lambda / 3);
  const factor = (couplings * lambda * lambda) / (2 * Math.PI) ** 3;
  const direction = new Direction();
  const probe = { t: 1, x: 0, y: 0, z: 0, quadrupole: 0 };
  /** `energy` is k over its size, `rest` is (p − k)/k and `part` is q/k. */
  const sample = { energy: 0, rest: 0, part: 0, weight: 0, restWeight: 0 };
  const [parents, recoils, partners] = [band, band, band].map(roomFor);
  let known: { medium: Medium; rates: [Rate, Rate] } | undefined;

  return {
    probe,

    draw(point, { hardness, photons }) {
      const cos = photons.draw(point[0]);
      setAngles(direction, cos, 2 * Math.PI * point[1]);
      probe.x = direction.x;
      probe.y = direction.y;
      probe.z = cos;
      // dy = d cos θ/sin²θ
      const isTransverse = measure === 'transverse';
      sample.energy = isTransverse ? 1 / Math.sqrt(1 - cos * cos) : 1;
      sample.weight = (factor * (isTransverse ? 2 * sample.energy ** 2 : 1)) / photons.at(cos);
      const mean = RECOIL / (hardness * sample.energy);
      sample.rest = -mean * Math.log(point[2]);
      sample.restWeight = mean / point[2];
      sample.part = point[3] / 2;
    },

    weigh(cell, turns, to) {
      const { energy, rest, part, weight, restWeight } = sample;
      const { medium } = cell;
      if (!(medium.tStar > 0)) return void to.fill(0);
      if (known?.medium !== medium) known = { medium, rates: ratesIn(medium, lambda) };
      const [radiating, fusing] = known.rates;
      cell.aim(QUARKS, direction, turns);
      cell.read(energy * (1 + rest), band, parents);
      cell.read(energy * rest, band, recoils);
      cell.read(energy * part, band, partners);
      cell.read(energy * (1 - part), band, to);
      const atRest = energy * dopplerOf(cell.flow, direction, turns);
      for (let at = 0; at < sizes.length; at++) {
        const k = atRest * sizes[at];
        const p = k * (1 + rest);
        const radiated = restWeight * p * p * radiating(p, k) * parents[at] * (1 - recoils[at]);
        const fused = k * k * fusing(k, part * k) * partners[at] * to[at];
        to[at] = weight * medium.tStar * (12 * radiated + 2 * fused);
      }
    },
  };
}
