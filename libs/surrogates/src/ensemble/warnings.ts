import { percent, rounded } from '@ektlab/base';
import type { MomentName, Moments } from '@ektlab/grids';
import { deviation, greatest, mean } from 'd3-array';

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
      const size = Math.abs(mean(over(scale)) ?? 0);
      return { t, name, scale, spread: (deviation(over(name as MomentName)) ?? 0) / size };
    }),
  );
  const widest = greatest(spreads, ({ spread }) => spread);
  if (!widest || widest.spread <= WIDEST_SPREAD) return [];
  const { t, name, scale, spread } = widest;
  const share = `${percent(spread, 3)}${scale === name ? '' : ` of the ${scale}`}`;
  return [`The members disagree: ${name} at t = ${rounded(t, 3)} spreads by ${share}. ${ADVICE}`];
}
