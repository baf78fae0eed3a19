import type { Grid, MomentName, Moments } from '@ektlab/grids';
import { finalEquilibrium } from '../state/final-equilibrium.js';
import {
  describeState,
  DESCRIPTORS,
  descriptorsOutside,
  type TrainingRange,
} from '../state/training-range.js';
import { short } from './outcome.js';

/** Past this speed the cutoffs, which are not covariant, move by more than a third. */
const FASTEST_FLOW = 0.3;

/** The standard deviation between members that draws a warning, as a share of the scale. */
const WIDEST_SPREAD = 0.005;
const SCALES: Partial<Record<MomentName, MomentName>> = {
  invP: 'invP',
  number: 'number',
  p2: 'p2',
  pxx: 'energy',
  pyy: 'energy',
  pzz: 'energy',
};

const ADVICE = 'Check the result against the solver, or refine the ensemble on such states.';

/** Sentences on the ways in which a state lies outside the training data. */
export function stateWarnings(range: TrainingRange, grid: Grid, f: Float64Array): string[] {
  const equilibrium = finalEquilibrium(grid, f);
  const state = describeState(grid, f, equilibrium);
  const outside = descriptorsOutside(range, state).map(
    (name) =>
      `${DESCRIPTORS[name]} is ${short(state[name])}, where training had ` +
      range[name].map(short).join(' to '),
  );
  const warnings = outside.length
    ? [`The state lies outside the model's training data: ${outside.join('; ')}. ${ADVICE}`]
    : [];
  const speed = Math.hypot(...equilibrium.velocity);
  if (speed > FASTEST_FLOW) {
    warnings.push(
      `The state moves at ${short(speed)} c, so the grid's cutoffs differ from those of the ` +
        'training data at rest. Give the state in its rest frame for the validated accuracy.',
    );
  }
  return warnings;
}

function meanAndDeviation(values: readonly number[]): { mean: number; deviation: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(squares / Math.max(values.length - 1, 1)) };
}

/** A sentence on the widest disagreement in `members[member][time]`, if it is too wide. */
export function spreadWarnings(
  times: readonly number[],
  members: readonly (readonly Moments[])[],
  held: readonly string[] = Object.keys(SCALES),
): string[] {
  const scales = Object.entries(SCALES).filter(([name]) => held.includes(name));
  const spreads = times.flatMap((t, at) =>
    scales.map(([name, scale]) => {
      const over = (moment: MomentName): number[] => members.map((series) => series[at][moment]);
      const { deviation } = meanAndDeviation(over(name as MomentName));
      return { t, name, scale, spread: deviation / Math.abs(meanAndDeviation(over(scale)).mean) };
    }),
  );
  const [widest] = spreads.sort((a, b) => b.spread - a.spread);
  if (!widest || widest.spread <= WIDEST_SPREAD) return [];
  const { t, name, scale, spread } = widest;
  const share = `${short(100 * spread)}%${scale === name ? '' : ` of the ${scale}`}`;
  return [`The members disagree: ${name} at t = ${short(t)} spreads by ${share}. ${ADVICE}`];
}
