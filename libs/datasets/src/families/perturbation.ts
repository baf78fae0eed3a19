import { dot, type Random } from '@ektlab/base';
import { speciesGrids, speciesParts, thermalState, type Grid } from '@ektlab/grids';
import { z } from 'zod';
import { gaussian, randomAxis, sampleRays } from './forms.js';
import { amplified, settle } from './normalise.js';
import { logUniform, rangeField, type Range } from './range.js';

const share = z.number().min(0).max(1);

export const perturbationsSchema = z.strictObject({
  count: z
    .int()
    .min(0)
    .max(1000)
    .optional()
    .describe('Perturbed copies of each snapshot: 5 on an isotropic grid, else 3.'),
  amplitude: rangeField(
    z.number().positive().max(3),
    [0.01, 0.4],
    'The largest change in ln f, or for quarks in ln(f/(1 − f)), drawn uniformly in its logarithm.',
  ),
  blended: share
    .optional()
    .describe(
      'The share of the copies that are instead moved part of the way to another snapshot.',
    ),
  nearEquilibrium: share
    .default(0.3)
    .describe('The share of the copies whose f − f_eq is then shrunk, up to a hundredfold.'),
});

export type Perturbations = z.output<typeof perturbationsSchema>;

const MOST_BUMPS = 6;
const HIGHEST_HARMONIC = 4;
const LEAST_SHRINK = 0.01;
const MOST_BLEND = 0.5;

/**
 * A sum of bumps in p, each times cos(l × the angle to an axis of its own). Bumps are placed by
 * node, so they cover every momentum that the grid resolves and are never finer than it.
 */
function smoothField(grid: Grid, random: Random): Float64Array {
  const last = grid.p.length - 1;
  const field = new Float64Array(grid.size);
  for (let bump = random.integer(1, MOST_BUMPS); bump > 0; bump--) {
    const height = random.normal();
    const centre = random.uniform(0, last);
    const width = logUniform(random, Math.max(1, last / 30), Math.max(1, last / 2));
    const harmonic = grid.symmetry === 'isotropic' ? 0 : random.integer(0, HIGHEST_HARMONIC);
    const axis = randomAxis(grid, random);
    const angular = sampleRays(grid, (n) => {
      const value = Math.cos(harmonic * Math.acos(Math.min(Math.max(dot(axis, n), -1), 1)));
      return () => value;
    });
    for (let i = 0, node = 0; i <= last; i++) {
      const radial = height * gaussian(i, centre, width);
      for (let ray = 0; ray < grid.rays; ray++, node++) field[node] += radial * angular[node];
    }
  }
  return field;
}

function ripple(grid: Grid, f: Float64Array, amplitude: Range, random: Random): Float64Array {
  const field = new Float64Array(grid.size);
  const parts = speciesParts(grid, field);
  speciesGrids(grid).forEach((own, at) => parts[at].set(smoothField(own, random)));
  const largest = field.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scale = logUniform(random, ...amplitude) / largest;
  const rippled = amplified(grid, f, (node) => Math.exp(scale * field[node]));
  return settle(grid, rippled);
}

/** Energy, momentum and stress are linear in f, so a mixture of settled states needs no settling. */
function mix(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return from.map((value, node) => value + share * (to[node] - value));
}

/**
 * A state near `f`, at rest and at unit temperature. Evolutions alone trace thin curves through
 * the space of states; these teach a network to return to them, and the response near equilibrium.
 * A blend with one of `others` adds no new direction, and so suits a network in components.
 */
export function perturbState(
  grid: Grid,
  f: Float64Array,
  settings: Perturbations,
  random: Random,
  others: readonly Float64Array[] = [],
): Float64Array {
  const { blended, nearEquilibrium } = settings;
  const perturbed =
    blended && others.length > 0 && random.uniform() < blended
      ? mix(f, others[random.integer(0, others.length - 1)], MOST_BLEND * random.uniform() ** 2)
      : ripple(grid, f, settings.amplitude, random);
  if (random.uniform() >= nearEquilibrium) return perturbed;
  return mix(thermalState(grid, 1), perturbed, logUniform(random, LEAST_SHRINK, 1));
}
