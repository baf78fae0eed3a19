import { dot } from '@ektlab/base';
import { OCCUPANCY_FLOOR, statisticsSign, type Grid } from '@ektlab/grids';
import { theoryOf, type Model } from '../../family/model.js';
import { directionsOf, projectOnRays } from '../../state/directions.js';
import type { RelaxingState } from '../../state/final-equilibrium.js';
import { fourMomentum, rayTensor, solveGram, sumOverRays } from '../../state/ray-sums.js';
import { shellTableOf } from '../../state/shells.js';
import { openScratch } from './scratch.js';

// A network's rate r becomes r + f(1 ± f) (α χ − c·ψ), with χ = ξ − ξ_eq, ξ = ln(1/f ± 1), and ψ
// the kernel's conserved quantities, summed over the species. c restores conservation, and α ≥ 0 is
// the least that makes the entropy rise as fast as if every deviation relaxed at LEAST_RELAXATION.
// Both terms vanish with f(1 ± f), so they cannot take f past 0 or a quark's past 1. Where there
// are no quarks yet, they leave the quarks' rate as it is, and the gluons make up the balance.

/** In units of T at λ = 10, where the true kernels relax typical states at least twice as fast. */
const LEAST_RELAXATION = 0.05;

/** No node empties, nor does a quark's fill, faster than (flat + soft · T/p) T at λ = 10. */
const FASTEST_LOSS = { elastic: { flat: 8, soft: 40 }, inelastic: { flat: 400, soft: 1600 } };

type RateBounds = Record<'leastRelaxation' | 'flatLoss' | 'softLoss', number>;

/** The bounds on a learned kernel at T = 1, as rates. */
export function rateBounds({ target, physics: { lambda } }: Model): RateBounds {
  const strength = lambda / 10;
  const { flat, soft } = FASTEST_LOSS[target];
  return {
    leastRelaxation: LEAST_RELAXATION * Math.min(strength, strength ** 2),
    flatLoss: flat * Math.max(strength, strength ** 2),
    softLoss: soft * Math.max(strength, strength ** 2),
  };
}

/**
 * Whether the bounds hold for a model's rate together with the inelastic one. The element of q q ↔ g g
 * is negative at soft momenta, so that the true elastic rate alone may lower the entropy, and take
 * from an empty node.
 */
export function isBoundWithInelastic(model: Model): boolean {
  return model.target === 'elastic' && theoryOf(model).nf > 0;
}

/** Sums along each ray, with the radial volume: of w = f(1 ± f), and of the rate r. */
const RAY_SUMS = ['w', 'wP', 'wPP', 'wChi', 'wChiP', 'wChiChi', 'r', 'rP', 'rChi'] as const;
type RaySums = Record<(typeof RAY_SUMS)[number], Float64Array>;

/** For each ray, what to add to the rate: f(1 ± f) (alpha χ − constant − slope p). */
interface Correction {
  readonly alpha: number;
  readonly constant: number;
  readonly slope: Float64Array;
}

/** `distance` is Σ w χ² and `production` Σ r χ, both less their parts along ψ. */
function guardStrength(distance: number, production: number, least: number): number {
  return distance > 0 ? Math.max(0, least - production / distance) : 0;
}

/** Elastic collisions conserve number, energy and momentum. `beside` is entropy that is made anyway. */
function elasticCorrection(grid: Grid, sums: RaySums, least: number, beside: number): Correction {
  const directions = directionsOf(grid);
  const total = (values: Float64Array): number => sumOverRays(directions, values);
  const conserved = (plain: Float64Array, timesP: Float64Array): number[] => [
    total(plain),
    ...fourMomentum(directions, timesP),
  ];
  const border = conserved(sums.w, sums.wP);
  const inner = rayTensor(directions, sums.wPP).map((row, k) => [border[k + 1], ...row]);
  const overlap = conserved(sums.wChi, sums.wChiP);
  const [ofChi, ofRate] = solveGram([border, ...inner], [overlap, conserved(sums.r, sums.rP)]);
  const along = (parts: number[]): number => parts.reduce((sum, c, k) => sum + c * overlap[k], 0);

  const distance = total(sums.wChiChi) - along(ofChi);
  const alpha = guardStrength(distance, total(sums.rChi) - along(ofRate) + beside, least);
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

/** Changes `values` in place, to a rate that keeps f in bounds, conserves, and raises the entropy. */
export function constrainRate(
  values: Float64Array,
  { grid, f: state, equilibrium }: RelaxingState,
  model: Model,
  inelastic?: Float64Array,
): void {
  const { flatLoss, softLoss, leastRelaxation } = rateBounds(model);
  const { rays, size } = grid;
  const { temperature } = equilibrium;
  const counts = [grid.shells.length, rays] as const;
  const { loops, put, reserve, doubles } = openScratch();
  const [rate, f, thermal] = [values, state, equilibrium.f].map(put);
  const shells = shellTableOf(grid);
  const [p, sign, volume] = [shells.p, shells.sign, shells.volume].map(put);
  const [chi, table] = [size, RAY_SUMS.length * rays].map((length) => reserve(8 * length));

  const other = isBoundWithInelastic(model) ? inelastic : undefined;
  const fastest = [flatLoss * temperature, softLoss * temperature ** 2];
  loops.limitRate(rate, other ? put(other) : 0, f, p, sign, ...counts, ...fastest);
  const nodes = grid.p.length * rays;
  grid.plasma.species.forEach((species, index) => {
    const arrays = [f, thermal, chi].map((address) => address + 8 * index * nodes);
    loops.entropicDeviation(...arrays, nodes, statisticsSign(species), OCCUPANCY_FLOOR);
  });
  loops.sumAlongRays(rate, f, chi, p, sign, volume, table, ...counts);
  const sums = Object.fromEntries(
    RAY_SUMS.map((name, k) => [name, doubles(table + 8 * k * rays, rays)]),
  ) as RaySums;
  const least = leastRelaxation * temperature;
  const gains = other?.map((value, node) => value * grid.volume[node]);
  const { alpha, constant, slope } =
    model.target === 'elastic'
      ? elasticCorrection(grid, sums, least, gains ? dot(gains, doubles(chi, size)) : 0)
      : inelasticCorrection(grid, sums, least);
  loops.correctRate(rate, f, chi, p, sign, put(slope), ...counts, alpha, constant);
  values.set(doubles(rate, size));
}
