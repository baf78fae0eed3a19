import { rounded } from '@ektlab/base';
import { DEFAULT_FAMILY, familyNamed } from '@ektlab/surrogates';
import type { Check, Verdict } from '@ektlab/workspace';
import type { Experiment } from '../../schema/experiment.js';
import { FIGURE_NAMES, FIGURES } from '../../schema/thresholds.js';

/** Something to try after a failed verdict. */
export interface Advice {
  readonly reason: string;
  /** The `key=value` overrides that try it. */
  readonly set: readonly string[];
}

const UNSTABLE = ['failedEvolutions', 'negativeStates', 'energyDrift'];

/** What may mend the checks that failed, the likeliest first. */
export function adviceFor({ checks }: Pick<Verdict, 'checks'>, experiment: Experiment): Advice[] {
  const { model, data, generates, ensemble, search, refine, validation } = experiment;
  const failed = (...names: string[]): boolean =>
    checks.some(({ name, passed }) => passed === false && names.includes(name));
  const family = familyNamed(model.family);
  const isWrong = failed(...FIGURE_NAMES.filter((name) => FIGURES[name].kind !== 'merit'));
  const advice = (applies: boolean, reason: string, ...set: string[]): Advice[] =>
    applies ? [{ reason, set }] : [];
  return [
    ...advice(
      failed(...UNSTABLE) && family.state === 'grid' && family.negativeTail === true,
      'Use the family that keeps f positive and conserves energy by its form',
      `model.family=${DEFAULT_FAMILY}`,
      'model.inelastic=exact',
    ),
    ...advice(isWrong, 'Train the members for longer', `ensemble.epochs=${3 * ensemble.epochs}`),
    ...advice(isWrong && generates, 'Learn from more states', `data.samples=${3 * data.samples}`),
    ...advice(
      isWrong && !refine && ensemble.members > 1,
      'Label the states on which the members disagree',
      'refine={}',
    ),
    ...advice(
      failed('bandCoverage'),
      'Fit and test the bands on more states',
      `validation.calibrationStates=${Math.min(3 * validation.calibrationStates, 1000)}`,
      `validation.states=${Math.min(3 * validation.states, 1000)}`,
    ),
    ...advice(
      failed('barCoverage') && Boolean(data.validationEvents),
      'Fit the error bars on more events',
      `data.validationEvents=${Math.min(3 * (data.validationEvents ?? 0), 1000)}`,
    ),
    ...advice(
      failed('speedUp'),
      'Search for networks that evolve quickly',
      'search.secondObjective=evolutionSeconds',
      'ensemble.pick=pareto',
    ),
    ...advice(true, 'Search further', `search.trials=${2 * search.trials}`),
  ];
}

/** Where a figure was at its worst, such as "plateau-1, p2, t = 0.3". */
export function describeWorst({ worst, event }: Check): string | undefined {
  if (!worst) return event;
  const { state, quantity, member, t } = worst;
  return [
    state,
    quantity,
    member !== undefined && `member ${member}`,
    t !== undefined && `t = ${rounded(t, 3)}`,
  ]
    .filter(Boolean)
    .join(', ');
}
