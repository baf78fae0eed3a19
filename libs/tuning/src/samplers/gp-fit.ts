import { dot } from '@ektlab/base';
import { sum } from 'd3-array';
import { GaussianProcess, type Kernel } from './gaussian-process.js';
import type { Point } from './subspace.js';

/** Normal priors on the logarithms, for points in the unit cube and targets of variance 1. */
const PRIORS = {
  relevance: { centre: 0.5, width: 2 },
  variance: { centre: 0.5, width: 1.5 },
  noise: { centre: -9, width: 3 },
};
const FIT_STEPS = 20;
/**
 * Losses often span decades, so the targets are ln(loss − least + offset). These offsets are tried,
 * in units of the median's distance from the least loss. The first is all but linear.
 */
const OFFSETS = [100, 1, 0.1];

/** The most probable kernel, by Rprop: a stride grows while its slope keeps its sign. */
function fitKernel(
  points: readonly Point[],
  targets: readonly number[],
  areCategories: readonly boolean[],
): { kernel: Kernel; logPosterior: number } {
  const priors = [PRIORS.variance, PRIORS.noise, ...areCategories.map(() => PRIORS.relevance)];
  const unknowns = priors.map((prior) => ({ ...prior, log: prior.centre, stride: 0.5, sign: 0 }));
  let best: { kernel: Kernel; logPosterior: number } | undefined;

  for (let step = 0; !best || step < FIT_STEPS; step++) {
    const [variance, noise, ...relevances] = unknowns.map(({ log }) => Math.exp(log));
    const kernel = { areCategories, variance, noise, relevances };
    const model = new GaussianProcess(kernel, points, targets);
    const pulls = unknowns.map(({ log, centre, width }) => (centre - log) / width);
    const logPosterior = model.logEvidence - 0.5 * dot(pulls, pulls);
    if (!best || logPosterior > best.logPosterior) best = { kernel, logPosterior };

    model.evidenceSlopes().forEach((slope, i) => {
      const unknown = unknowns[i];
      const sign = Math.sign(slope + pulls[i] / unknown.width);
      unknown.stride = Math.min(1, unknown.stride * (sign * unknown.sign < 0 ? 0.5 : 1.2));
      unknown.sign = sign;
      // The bound keeps σ² within reach of the least noise.
      unknown.log = Math.min(
        unknown.log + sign * unknown.stride,
        unknown.centre + 4 * unknown.width,
      );
    });
  }
  return best;
}

/** Targets of mean 0 and variance 1, and the logarithm of the Jacobian that leads to them. */
function warp(
  excesses: readonly number[],
  offset: number,
): { targets: number[]; logJacobian: number } {
  const logs = excesses.map((excess) => Math.log(excess + offset));
  const mean = sum(logs) / logs.length;
  const centred = logs.map((log) => log - mean);
  const spread = excesses.some(Boolean) ? Math.sqrt(dot(centred, centred) / logs.length) : 1;
  return {
    targets: centred.map((value) => value / spread),
    logJacobian: -logs.length * (mean + Math.log(spread)),
  };
}

/** The kernel and the scale of the losses that together explain them best. The losses must rise. */
export function fitProcess(
  points: readonly Point[],
  losses: readonly number[],
  areCategories: readonly boolean[],
): { kernel: Kernel; targets: number[] } {
  // Halved, since the difference of two finite losses may overflow.
  const excesses = losses.map((loss) => loss / 2 - losses[0] / 2);
  const median = excesses.slice(losses.length >> 1).find((excess) => excess > 0) ?? 1;
  const scaled = excesses.map((excess) => Math.min(excess / median, Number.MAX_SAFE_INTEGER));
  const fits = OFFSETS.map((offset) => {
    const { targets, logJacobian } = warp(scaled, offset);
    const { kernel, logPosterior } = fitKernel(points, targets, areCategories);
    return { kernel, targets, merit: logPosterior + logJacobian };
  });
  return fits.reduce((best, fit) => (fit.merit > best.merit ? fit : best));
}
