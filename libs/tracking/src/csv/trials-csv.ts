import { csvOf } from '@ektlab/base/csv';
import type { Json, StudyRecord, TrialRecord } from '../store/records.js';
import type { StoreReader } from '../store/store-reader.js';

type Row = Readonly<Record<string, Json>>;

function prefixed(prefix: string, entries: readonly (readonly [string, Json])[]): Row {
  return Object.fromEntries(entries.map(([name, value]) => [`${prefix}_${name}`, value]));
}

/** A trial's cells, in groups whose columns stay together. */
function groupsOf(study: StudyRecord, trial: TrialRecord, state: string): Row[] {
  const { number, values, startedAt, finishedAt, error } = trial;
  return [
    { study: study.name, number, state, value: values?.[0] ?? null },
    prefixed(
      'values',
      study.objectives.map((name, index) => [name, values?.[index] ?? null] as const).slice(1),
    ),
    prefixed('params', Object.entries(trial.params)),
    prefixed('user_attrs', Object.entries(trial.attributes)),
    {
      datetime_start: new Date(startedAt).toISOString(),
      datetime_complete: finishedAt === null ? null : new Date(finishedAt).toISOString(),
      error,
    },
  ];
}

/** The studies' trials, one a row, with columns named much as in Optuna's `trials_dataframe`. */
export function trialsCsv(
  store: StoreReader,
  studies: readonly StudyRecord[],
  stateOf: (trial: TrialRecord) => string = ({ state }) => state,
): string {
  const trials = studies.flatMap((study) =>
    store.trials(study.id).map((trial) => groupsOf(study, trial, stateOf(trial))),
  );
  const columns = (trials[0] ?? []).flatMap((_, group) => [
    ...new Set(trials.flatMap((groups) => Object.keys(groups[group]))),
  ]);
  const rows = trials.map((groups): Row => Object.assign({}, ...groups));
  return csvOf([columns, ...rows.map((row) => columns.map((column) => row[column]))]);
}
