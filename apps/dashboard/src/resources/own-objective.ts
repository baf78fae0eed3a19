// What the views need to show a study of a user's own objective.
import { costOf, isMaximised, type StudyRecord, type TrialRecord } from '@ektlab/tracking';
import { paretoFront } from '@ektlab/tuning';
import type { OwnObjective, TrialRow, Trials } from '../protocol/resources.js';

/** Values that differ by this factor are drawn on a logarithmic axis. */
const WIDE_SPAN = 100;

function metricsOf({ objectives }: StudyRecord, trial: TrialRecord): TrialRow['metrics'] {
  const further = objectives.slice(1).map((name, at) => [name, trial.values?.[at + 1]] as const);
  return Object.fromEntries(
    [...further, ...Object.entries(trial.attributes)].flatMap(([name, value]) =>
      value === undefined || typeof value === 'object' || name === 'epochs' || name === 'seconds'
        ? []
        : [[name, value]],
    ),
  );
}

function objectiveOf(study: StudyRecord, records: readonly TrialRecord[]): OwnObjective {
  const sorted = records.flatMap(({ values }) => values?.[0] ?? []).sort((a, b) => a - b);
  const isWide = sorted[0] > 0 && sorted[sorted.length - 1] > WIDE_SPAN * sorted[0];
  return {
    isMaximised: isMaximised(study),
    scale: isWide ? 'log' : 'linear',
    second: study.objectives[1],
  };
}

/** `content` holds a row for each of `records`. */
export function withOwnObjective(
  content: Trials,
  study: StudyRecord,
  records: readonly TrialRecord[],
): Trials {
  const front = new Set(
    paretoFront(
      records.map(({ number, state, values }) => ({
        number,
        state,
        values: values && [...values],
        params: {},
        distributions: {},
        intermediate: {},
      })),
      study.objectives.map((_, at) => (isMaximised(study, at) ? 'maximize' : 'minimize')),
    ).map(({ number }) => number),
  );
  const trials = content.trials.map((row, at) => ({
    ...row,
    cost: row.loss && costOf(study, row.loss),
    metrics: metricsOf(study, records[at]),
    onFront: front.has(row.number),
  }));
  return { ...content, trials, own: objectiveOf(study, records) };
}
