import { dot } from '@ektlab/base';
import { occupancyAt, type Species } from '@ektlab/grids';
import { energyPerMoment } from '../fields/units.js';
import type { Rays } from '../rays/rays.js';

export const STARTS = ['glasma', 'thermal'] as const;
export type StartName = (typeof STARTS)[number];

/** What fixes the spectrum at the first time. */
export interface Start {
  readonly name: StartName;
  /** ξ; 1 for `thermal`. */
  readonly squeeze: number;
  /** The largest share that quarks have of any cell's energy. Left out for gluons alone. */
  readonly mostQuarkShare?: number;
}

/** On every ray of every cell, a species starts as f(p) = occupancy(p/scale), with a scale of its own. */
interface Spectrum {
  occupancy(x: number): number;
  /** ∫ xⁿ occupancy(x) dx, for n ≥ 1. */
  moment(n: number): number;
  /** The scale in GeV of a ray on which the species has this energy, in GeV/fm³. */
  scale(energy: number): number;
}

/** The mean over the sphere of (sin²θ + ξ² cos²θ)⁻². */
export function squeezedMean(squeeze: number): number {
  const excess = squeeze ** 2 - 1;
  const root = Math.sqrt(Math.abs(excess));
  const arc = root < 1e-6 ? 1 : (excess > 0 ? Math.atan(root) : Math.atanh(root)) / root;
  return (squeeze ** -2 + arc) / 2;
}

/** The ξ from 1 to `most` whose P_L/e is nearest to this. */
export function squeezeWith(plOverE: number, most: number): number {
  const pressureAt = (squeeze: number): number =>
    (1 - 1 / (squeeze ** 2 * squeezedMean(squeeze))) / (squeeze ** 2 - 1);
  if (plOverE <= pressureAt(most)) return most;
  let [low, high] = [1, most];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (pressureAt(middle) > plOverE) low = middle;
    else high = middle;
  }
  return high;
}

/** The trapezoid rule in ln x, which converges geometrically. */
function momentOf(occupancy: (x: number) => number, n: number): number {
  const step = 0.125;
  let sum = 0;
  for (let log = -32; log < 5; log += step) {
    sum += Math.exp((n + 1) * log) * occupancy(Math.exp(log));
  }
  return step * sum;
}

/**
 * The Kurkela-Zhu amplitude A is 5.24 at ξ = 10, and keeps e/Q_s⁴ at any other ξ. Fermions cannot be
 * overoccupied, so in any start they are thermal along each ray, and hold more energy by being harder.
 */
export function startSpectrum(
  species: Species,
  { name, squeeze }: Start,
  lambda: number,
): Spectrum {
  const amplitude = (2 * 5.24 * squeezedMean(10)) / (squeezedMean(squeeze) * lambda);
  const occupancy =
    name === 'thermal' || species.statistics === 'fermi'
      ? (x: number): number => occupancyAt(species, x)
      : (x: number): number => (amplitude / x) * Math.exp((-2 * x * x) / 3);
  const unit = energyPerMoment(species) * momentOf(occupancy, 3);
  return {
    occupancy,
    moment: (n) => momentOf(occupancy, n),
    scale: (energy) => Math.sqrt(Math.sqrt(energy / unit)),
  };
}

/** Each ray's energy, as (sin²θ + ξ² cos²θ)⁻², in a cell at rest with T^ττ = 1. */
export function squeezedEnergies({ z, share }: Rays, squeeze: number): Float64Array {
  const shape = z.map((cos) => (1 + (squeeze ** 2 - 1) * cos * cos) ** -2);
  const total = dot(shape, share);
  return shape.map((value) => value / total);
}
