import type { ComparedExperiment } from '@ektlab/workspace';
import { groups } from 'd3-array';
import type { ListedExperiment, OwnObjective, TrialDetail } from '../../src/protocol/resources.js';
import { useResources } from '../api/resources.js';
import type { ChartFrame } from '../chart/chart.js';
import type { TrialCurve } from '../chart/loss-chart.js';
import { objectiveAxis, TRIAL_AXIS } from '../chart/objective.js';
import { isTuned } from '../stages/stages.js';

/** One of the ticked experiments, with the colour that it has in every chart. */
export interface Entry extends ComparedExperiment {
  readonly listed: ListedExperiment;
  readonly color: string;
}

export type Search = Entry['searches'][number] & { readonly entry: Entry };

/** Only searches of one kernel and one objective share a chart. */
export interface AlikeSearches {
  readonly subject: string;
  readonly own?: OwnObjective;
  /** That of the best value so far. */
  readonly frame: Omit<ChartFrame, 'title'>;
  readonly searches: readonly Search[];
}

function subjectOf({ entry, kernel, objective, isMaximised }: Search): string {
  if (isTuned(entry.listed)) return isMaximised ? 'highest value' : 'lowest value';
  return objective === 'evolutionError' ? `${kernel}, by evolutions` : kernel;
}

export function alikeSearches(entries: readonly Entry[]): AlikeSearches[] {
  const all = entries.flatMap((entry) => entry.searches.map((search) => ({ ...search, entry })));
  return groups(all, subjectOf).map(([subject, searches]) => {
    const [{ entry, objective, isMaximised }] = searches;
    const own = isTuned(entry.listed) ? ({ isMaximised, scale: 'linear' } as const) : undefined;
    const y = objectiveAxis({ own, byEvolution: objective === 'evolutionError' });
    return { subject, own, frame: { id: `history.${subject}`, x: TRIAL_AXIS, y }, searches };
  });
}

/** The best trial of each search that has one. */
export function useLeaders(searches: readonly Search[]): (TrialCurve & { entry: Entry })[] {
  const leaders = searches.flatMap(({ entry, improvements }) =>
    improvements.slice(-1).map((best) => ({ ...best, entry })),
  );
  const details = useResources<TrialDetail>(leaders.map(({ trialId }) => `trials/${trialId}`));
  return leaders.map(({ entry, number }, place) => ({
    entry,
    trial: { number, state: 'complete' },
    name: `${entry.name}, trial ${number}`,
    color: entry.color,
    detail: details[place],
  }));
}
