// What the views need to show a study of a user's own objective.
import { isMaximised, type StudyRecord, type TrialRecord } from '@ektlab/tracking';
import { extent } from 'd3-array';
import type { OwnObjective, TrialRow } from '../protocol/resources.js';

/** Values that differ by this factor are drawn on a logarithmic axis. */
const WIDE_SPAN = 100;

export function metricsOf({ objectives }: StudyRecord, trial: TrialRecord): TrialRow['metrics'] {
  const further = objectives.slice(1).map((name, at) => [name, trial.values?.[at + 1]] as const);
  return Object.fromEntries(
    [...further, ...Object.entries(trial.attributes)].flatMap(([name, value]) =>
      value === undefined || typeof value === 'object' || name === 'epochs' || name === 'seconds'
        ? []
        : [[name, value]],
    ),
  );
}

export function objectiveOf(study: StudyRecord, records: readonly TrialRecord[]): OwnObjective {
  const [least = 0, most = 0] = extent(records, ({ values }) => values?.[0]);
  const isWide = least > 0 && most > WIDE_SPAN * least;
  return {
    isMaximised: isMaximised(study),
    scale: isWide ? 'log' : 'linear',
    second: study.objectives[1],
  };
}
