import { OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import { directionsOf, projectOnRays } from './directions.js';
import type { FinalEquilibrium } from './final-equilibrium.js';
import type { Target } from './model.js';
import { fourMomentum, rayTensor, solveGram, sumOverRays } from './ray-sums.js';

// A network's rate r becomes r + f(1+f) (α χ − c·ψ), with χ = ξ − ξ_eq, ξ = ln(1 + 1/f), and ψ
// the kernel's conserved quantities. c restores conservation, and α ≥ 0 is the least that makes
// the entropy rise as fast as if every deviation relaxed at LEAST_RELAXATION. Both terms vanish
// with f, so they cannot make it negative.

/** In units of T, and slower than any mode of the true kernels at λ = 10. It scales as λ². */
const LEAST_RELAXATION = 0.02;

/** No node empties faster than (flat + soft · T/p) T at λ = 10, which keeps f positive. */
const FASTEST_LOSS = { elastic: { flat: 8, soft: 40 }, inelastic: { flat: 100, soft: 400 } };

/** The bounds on a learned kernel at T = 1, as rates. */
export interface RateBounds {
  readonly leastRelaxation: number;
  readonly flatLoss: number;
  readonly softLoss: number;
}

export function rateBounds(target: Target, lambda: number): RateBounds {
  const strength = lambda / 10;
  const { flat, soft } = FASTEST_LOSS[target];
  return {
    leastRelaxation: LEAST_RELAXATION * Math.min(strength, strength ** 2),
    flatLoss: flat * Math.max(strength, strength ** 2),
    softLoss: soft * Math.max(strength, strength ** 2),
  };
}

/** Sums along each ray, with the radial volume: of w = f(1+f), and of the rate r. */
type RaySums = Record<
  'w' | 'wP' | 'wPP' | 'wChi' | 'wChiP' | 'wChiChi' | 'r' | 'rP' | 'rChi',
  Float64Array
>;

/** For each ray, what to add to the rate: f(1+f) (alpha χ − constant − slope p). */
interface Correction {
  readonly alpha: number;
  readonly constant: number;
  readonly slope: Float64Array;
}

function sumAlongRays(grid: Grid, f: Float64Array, chi: Float64Array, rate: Float64Array): RaySums {
  const { p, rays, radialVolume } = grid;
  const [w, wP, wPP, wChi, wChiP, wChiChi, r, rP, rChi] = Array.from(
    { length: 9 },
    () => new Float64Array(rays),
  );
  for (let i = 0; i < p.length; i++) {
    const momentum = p[i];
    const volume = radialVolume[i];
    for (let ray = 0, node = i * rays; ray < rays; ray++, node++) {
      const weight = f[node] > 0 ? volume * f[node] * (1 + f[node]) : 0;
      const deviation = weight * chi[node];
      const flow = volume * rate[node];
      w[ray] += weight;
      wP[ray] += weight * momentum;
      wPP[ray] += weight * momentum * momentum;
      wChi[ray] += deviation;
      wChiP[ray] += deviation * momentum;
      wChiChi[ray] += deviation * chi[node];
      r[ray] += flow;
      rP[ray] += flow * momentum;
      rChi[ray] += flow * chi[node];
    }
  }
  return { w, wP, wPP, wChi, wChiP, wChiChi, r, rP, rChi };
}

/** `distance` is Σ w χ² and `production` Σ r χ, both less their parts along ψ. */
function guardStrength(distance: number, production: number, least: number): number {
  return distance > 0 ? Math.max(0, least - production / distance) : 0;
}

/** Elastic collisions conserve number, energy and momentum. */
function elasticCorrection(grid: Grid, sums: RaySums, least: number): Correction {
  const directions = directionsOf(grid);
  const total = (values: Float64Array): number => sumOverRays(directions, values);
  const conserved = (plain: Float64Array, timesP: Float64Array): number[] => [
    total(plain),
    ...fourMomentum(directions, timesP),
  ];
  const border = conserved(sums.w, sums.wP);
  const gram = [
    border,
    ...rayTensor(directions, sums.wPP).map((row, k) => [border[k + 1], ...row]),
  ];
  const overlap = conserved(sums.wChi, sums.wChiP);
  const [ofChi, ofRate] = solveGram(gram, [overlap, conserved(sums.r, sums.rP)]);
  const along = (parts: number[]): number => parts.reduce((sum, c, k) => sum + c * overlap[k], 0);

  const distance = total(sums.wChiChi) - along(ofChi);
  const alpha = guardStrength(distance, total(sums.rChi) - along(ofRate), least);
  const [constant, energy, ...momentum] = ofRate.map((part, k) => part + alpha * ofChi[k]);
  const slope = projectOnRays(directions, momentum).map((value) => energy + value);
  return { alpha, constant, slope };
}

/** Collinear splitting conserves the energy of each ray. */
function inelasticCorrection(grid: Grid, sums: RaySums, least: number): Correction {
  const directions = directionsOf(grid);
  const perRay = (values: Float64Array): Float64Array =>
    values.map((value, ray) => (sums.wPP[ray] > 0 ? value / sums.wPP[ray] : 0));
  const [ofChi, ofRate] = [perRay(sums.wChiP), perRay(sums.rP)];
  const alpha = guardStrength(
    sumOverRays(directions, sums.wChiChi) - sumOverRays(directions, ofChi, sums.wChiP),
    sumOverRays(directions, sums.rChi) - sumOverRays(directions, ofRate, sums.wChiP),
    least,
  );
  return { alpha, constant: 0, slope: ofRate.map((part, ray) => part + alpha * ofChi[ray]) };
}

/** χ = ξ − ξ_eq at each node. */
export function entropicDeviation(
  { p, rays, size }: Grid,
  f: Float64Array,
  { coldness }: FinalEquilibrium,
): Float64Array {
  const chi = new Float64Array(size);
  for (let i = 0; i < p.length; i++) {
    for (let ray = 0, node = i * rays; ray < rays; ray++, node++) {
      const occupancy = f[node] > OCCUPANCY_FLOOR ? f[node] : OCCUPANCY_FLOOR;
      chi[node] = Math.log(1 + 1 / occupancy) - coldness[ray] * p[i];
    }
  }
  return chi;
}

/** A state, with what the constraints need to know of it. */
export interface ConstrainedState {
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly chi: Float64Array;
  readonly temperature: number;
}

/** Changes `rate` in place, so that it keeps f positive, conserves, and raises the entropy. */
export function constrainRate(
  rate: Float64Array,
  { grid, f, chi, temperature }: ConstrainedState,
  target: Target,
  bounds: RateBounds,
): void {
  const { p, rays } = grid;
  for (let i = 0; i < p.length; i++) {
    const fastest = temperature * (bounds.flatLoss + (bounds.softLoss * temperature) / p[i]);
    for (let node = i * rays; node < (i + 1) * rays; node++) {
      if (rate[node] < -fastest * f[node]) rate[node] = -fastest * f[node];
    }
  }
  const correct = target === 'elastic' ? elasticCorrection : inelasticCorrection;
  const sums = sumAlongRays(grid, f, chi, rate);
  const { alpha, constant, slope } = correct(grid, sums, temperature * bounds.leastRelaxation);
  for (let i = 0; i < p.length; i++) {
    for (let ray = 0, node = i * rays; ray < rays; ray++, node++) {
      const weight = f[node] > 0 ? f[node] * (1 + f[node]) : 0;
      rate[node] += weight * (alpha * chi[node] - constant - slope[ray] * p[i]);
    }
  }
}
