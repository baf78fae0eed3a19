import { percent, rounded } from '@ektlab/base';
import { splitKey, type MomentName } from '@ektlab/grids';
import { deviation, greatest, mean } from 'd3-array';

/** The standard deviation between members that draws a warning, as a share of the scale. */
const WIDEST_SPREAD = 0.005;
/** The gluons' moment against which that of either species is measured. */
const SCALES: Partial<Record<string, MomentName>> = {
  invP: 'invP',
  number: 'number',
  p2: 'p2',
  pxx: 'energy',
  pyy: 'energy',
  pzz: 'energy',
};

const ADVICE = 'Check the result against the solver, or refine the ensemble on such states.';

/**
 * A sentence on the widest disagreement in `members[member][time]`, if it is too wide. The keys are
 * those of `namedMoments`.
 */
export function spreadWarnings(
  times: readonly number[],
  members: readonly (readonly Readonly<Record<string, number>>[])[],
  held?: readonly string[],
): string[] {
  const judged = Object.keys(members[0][0]).filter((key) => {
    const { name } = splitKey(key);
    return key === 'quarkShare' || (name in SCALES && (held?.includes(name) ?? true));
  });
  const spreads = times.flatMap((t, at) =>
    judged.map((key) => {
      const over = (name: string): number[] => members.map((series) => series[at][name]);
      const scale = SCALES[splitKey(key).name];
      const size = scale ? Math.abs(mean(over(scale)) ?? 0) : 1;
      return { t, key, scale, spread: (deviation(over(key)) ?? 0) / size };
    }),
  );
  const widest = greatest(spreads, ({ spread }) => spread);
  if (!widest || widest.spread <= WIDEST_SPREAD) return [];
  const { t, key, scale = 'whole energy', spread } = widest;
  const whose = splitKey(key).isQuarks ? "gluons' " : '';
  const share = `${percent(spread, 3)}${scale === key ? '' : ` of the ${whose}${scale}`}`;
  return [`The members disagree: ${key} at t = ${rounded(t, 3)} spreads by ${share}. ${ADVICE}`];
}
