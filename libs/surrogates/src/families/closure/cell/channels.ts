// What the closure keeps of each ray, and what thermal equilibrium says of that.
import { degeneracyOf, GLUON_PLASMA, type Plasma, type Species } from '@ektlab/grids';
import { channelsOf } from '@ektlab/transport';
import { sum } from 'd3-array';
import { inverse, Matrix } from 'ml-matrix';

/** The n in ∫ pⁿ f dp of each species' channels. */
export const POWERS = [2, 3, 4];

/** Riemann's ζ(n + 1), from n = 1. */
const ZETA = [
  1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492,
];

/** ∫ pⁿ f dp in equilibrium at T = 1. */
function thermalMoment({ statistics }: Species, n: number): number {
  let factorial = 1;
  for (let k = 2; k <= n; k++) factorial *= k;
  return factorial * ZETA[n - 1] * (statistics === 'bose' ? 1 : 1 - 2 ** -n);
}

/** That for each of a plasma's channels. */
export function thermalMoments(plasma: Plasma): number[] {
  return channelsOf(plasma, POWERS).map(({ species, power }) => thermalMoment(species, power));
}

/** Each channel's share of the whole plasma's moment of its power, in equilibrium. */
export function thermalShares(plasma: Plasma): number[] {
  const held = (species: Species, n: number): number =>
    species.degeneracy * thermalMoment(species, n);
  return channelsOf(plasma, POWERS).map(
    ({ species, power }) => held(species, power) / sum(plasma.species, (each) => held(each, power)),
  );
}

/**
 * With δ = G − 1 in each channel, a ray lacks the entropy δᵀ S δ/2 to second order, for each degree
 * of freedom. S is the inverse of the channels' covariance in equilibrium.
 */
export function entropyMatrix(plasma: Plasma = GLUON_PLASMA): number[][] {
  const channels = channelsOf(plasma, POWERS);
  const covariance = channels.map(({ species, power }) =>
    channels.map((other) => {
      if (other.species !== species) return 0;
      // ∫ pᵏ f (1 ± f) dp = k ∫ pᵏ⁻¹ f dp, by parts.
      const k = power + other.power - 2;
      const units = thermalMoment(species, power) * thermalMoment(species, other.power);
      const share = species.degeneracy / degeneracyOf(plasma);
      return (k * thermalMoment(species, k - 1)) / (units * share);
    }),
  );
  return inverse(new Matrix(covariance)).to2DArray();
}
