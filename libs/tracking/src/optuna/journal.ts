// Optuna's journal storage: one JSON operation a line. Studies and trials get their ids from the
// order in which they are made, and a trial its number from its place in its study.
import { hasOwnObjective, isMaximised } from '../store/objectives.js';
import type { Json, StudyRecord, TrialRecord, TrialState } from '../store/records.js';
import type { StoreReader } from '../store/store-reader.js';

type Operation = Record<string, Json>;

const OPERATION = {
  createStudy: 0,
  studyUserAttribute: 2,
  studySystemAttribute: 3,
  createTrial: 4,
};
/** Optuna numbers the states in this order. */
const STATES: readonly TrialState[] = ['running', 'complete', 'pruned', 'failed'];
const [MINIMIZE, MAXIMIZE] = [1, 2];

type Distribution =
  | { type: 'categorical'; choices: Json[] }
  | { type: 'float' | 'int'; low: number; high: number; log?: boolean; step?: number };

/** JSON as Python writes it, with bare NaN, Infinity and -Infinity. */
function pythonJson(value: Json): string {
  if (typeof value === 'number') return String(value);
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(pythonJson).join(',')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${pythonJson(item)}`)
    .join(',')}}`;
}

/** Python before 3.11 does not read a final Z. */
function pythonTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace('Z', '000+00:00');
}

function optunaDistribution(distribution: Distribution): object {
  if (distribution.type === 'categorical') {
    return { name: 'CategoricalDistribution', attributes: { choices: distribution.choices } };
  }
  const { type, low, high, log = false, step = type === 'int' ? 1 : null } = distribution;
  const name = type === 'int' ? 'IntDistribution' : 'FloatDistribution';
  return { name, attributes: { low, high, log, step } };
}

/** Optuna stores a choice as its index. */
function internalValue(distribution: Distribution, value: Json): Json {
  return distribution.type === 'categorical' ? distribution.choices.indexOf(value) : value;
}

function trialOperation(store: StoreReader, studyId: number, trial: TrialRecord): Operation {
  const eachParam = (convert: (distribution: Distribution, value: Json) => Json): Json =>
    Object.fromEntries(
      Object.entries(trial.params).map(([name, value]) => [
        name,
        convert(trial.distributions[name] as Distribution, value),
      ]),
    );
  return {
    op_code: OPERATION.createTrial,
    study_id: studyId,
    state: STATES.indexOf(trial.state),
    values: trial.values,
    datetime_start: pythonTime(trial.startedAt),
    ...(trial.finishedAt !== null && { datetime_complete: pythonTime(trial.finishedAt) }),
    distributions: eachParam((distribution) => JSON.stringify(optunaDistribution(distribution))),
    params: eachParam(internalValue),
    intermediate_values: Object.fromEntries(
      store.epochs(trial.id).map(({ epoch, validationLoss }) => [epoch, validationLoss]),
    ),
    user_attrs: { ...trial.attributes, ...(trial.error !== null && { error: trial.error }) },
  };
}

/** The text of a journal with these studies, named `PREFIX-NAME`, or `PREFIX` for a user's own. */
export function optunaJournal(
  store: StoreReader,
  prefix: string,
  studies: readonly StudyRecord[],
): string {
  const operations = studies.flatMap((study, id): Operation[] => [
    {
      op_code: OPERATION.createStudy,
      study_name: hasOwnObjective(study) ? prefix : `${prefix}-${study.name}`,
      directions: study.objectives.map((_, at) => (isMaximised(study, at) ? MAXIMIZE : MINIMIZE)),
    },
    {
      op_code: OPERATION.studySystemAttribute,
      study_id: id,
      system_attr: { 'study:metric_names': study.objectives },
    },
    {
      op_code: OPERATION.studyUserAttribute,
      study_id: id,
      user_attr: { definition: study.definition },
    },
    ...store.trials(study.id).map((trial) => trialOperation(store, id, trial)),
  ]);
  return operations
    .map((operation) => `${pythonJson({ ...operation, worker_id: 'ektlab' })}\n`)
    .join('');
}
