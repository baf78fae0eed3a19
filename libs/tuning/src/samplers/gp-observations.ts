// A Gaussian process needs one number for each trial. Here trials get theirs, whether they have
// one value, several, or none.
import type { Random } from '@ektlab/base';
import { sum } from 'd3-array';
import { hasResult, lossOf, type Direction } from '../frozen-trial.js';
import { rankStopped } from '../ranking.js';
import type { SamplerContext } from './sampler.js';
import { placeOf, pointOf, type Point, type Subspace } from './subspace.js';

/** The fit costs the cube of this. Beyond it, the best half is kept and the rest is thinned. */
const MOST_POINTS = 80;
/** The weight of the sum beside the maximum, which prefers a point to one that it dominates. */
const AUGMENTATION = 0.05;

/** Several objectives as one, by Chebyshev's norm. Each trial draws new weights, as in ParEGO. */
function scalarLosses(
  values: readonly (readonly number[])[],
  directions: readonly Direction[],
  random: Random,
): number[] {
  const columns = directions.map((direction, i) => values.map((row) => lossOf(row[i], direction)));
  if (columns.length === 1) return columns[0];
  const weighted = columns.map((column) => {
    const weight = -Math.log(random.uniform());
    const least = Math.min(...column);
    const span = Math.max(...column) - least || 1;
    return column.map((loss) => (weight * (loss - least)) / span);
  });
  return values.map((_, row) => {
    const terms = weighted.map((column) => column[row]);
    return Math.max(...terms) + AUGMENTATION * sum(terms);
  });
}

function thinned<T>(ranked: readonly T[]): readonly T[] {
  if (ranked.length <= MOST_POINTS) return ranked;
  const half = MOST_POINTS / 2;
  const spacing = (ranked.length - half) / half;
  const rest = Array.from({ length: half }, (_, i) => ranked[half + Math.floor(i * spacing)]);
  return [...ranked.slice(0, half), ...rest];
}

/** The points to fit and their losses, the best first. */
export function observationsOf(
  subspace: Subspace,
  { others, directions }: SamplerContext,
  random: Random,
): { points: Point[]; losses: number[] } {
  const complete = subspace.finished.filter(hasResult);
  const values = complete.map((trial) => trial.values);
  const ranked = scalarLosses(values, directions, random)
    .map((loss, i) => ({ point: pointOf(complete[i], subspace), loss }))
    .sort((a, b) => a.loss - b.loss);

  // Trials that were stopped early follow in their order, over as wide a span again.
  const worst = ranked.at(-1)?.loss ?? 0;
  const span = worst - (ranked.at(0)?.loss ?? 0) || Math.abs(worst) || 1;
  rankStopped(subspace.finished, directions[0]).forEach((trial, place, { length }) => {
    ranked.push({ point: pointOf(trial, subspace), loss: worst + (span * (place + 1)) / length });
  });

  // A failure is as bad as the worst of all, and worse if all are alike.
  const [first, last] = [ranked[0], ranked[ranked.length - 1]];
  const failure = last.loss > first.loss ? last.loss : last.loss + span;
  for (const trial of others.filter(({ state }) => state === 'failed')) {
    const point = placeOf(trial, subspace, first.point);
    if (point) ranked.push({ point, loss: failure });
  }

  const kept = thinned(ranked);
  return { points: kept.map(({ point }) => point), losses: kept.map(({ loss }) => loss) };
}
