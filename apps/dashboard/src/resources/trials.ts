import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FAMILIES, familyNamed } from '@ektlab/surrogates';
import {
  costOf,
  hasOwnObjective,
  isMaximised,
  type Json,
  type StoreReader,
  type StudyRecord,
  type TrialRecord,
} from '@ektlab/tracking';
import { parameterImportance, type FrozenTrial, type Params } from '@ektlab/tuning';
import { currentStates, frontOf, type Workspace } from '@ektlab/workspace';
import { z } from 'zod';
import { TIMED } from '../protocol/resources.js';
import type { Curve, Importance, TrialDetail, TrialRow, Trials } from '../protocol/resources.js';
import { metricsOf, objectiveOf } from './own-objective.js';

/** The forest's cost grows with the trials, and its answer has settled long before this many. */
const MOST_FOR_IMPORTANCE = 400;

const architectureSchema = z.object({
  family: z.string(),
  hidden: z.array(z.number()),
  activation: z.string(),
});

const timedSchema = z.enum(Object.keys(TIMED) as (keyof typeof TIMED)[]);

function numberOf(value: Json | undefined): number | undefined {
  return typeof value === 'number' ? value : undefined;
}

/** A trial as the tuning library takes it, with its loss as its one report. */
function frozen({ number, state, params, values, attributes }: TrialRecord): FrozenTrial {
  const intermediate = values ? { [numberOf(attributes.epochs) ?? 0]: values[0] } : {};
  return {
    number,
    state,
    params: params as Params,
    distributions: {},
    values: values && [values[0]],
    intermediate,
  };
}

/** For each member of the experiment's ensemble, the trial of this search that it comes from. */
function sourcesOfMembers(workspace: Workspace, search: StudyRecord): (number | undefined)[] {
  const { store } = workspace;
  const experiment = store.experiments().find(({ id }) => id === search.experimentId);
  if (!experiment || search.stage !== 'search' || !search.current) return [];
  const trained = store
    .studies(experiment.id)
    .filter(({ stage, name, current }) => current && stage === 'ensemble' && name === search.name)
    .flatMap(({ id }) => store.trials(id));
  // `refine` gives a member other files, and leaves it its settings.
  return workspace.members(experiment.name).map((member) => {
    const { settings } = Object(member)[search.name] ?? {};
    const own = trained.find(({ attributes }) =>
      isDeepStrictEqual(attributes.configuration, settings),
    );
    return numberOf(own?.attributes.searchTrial);
  });
}

export function readTrials(workspace: Workspace, studyId: number): Trials {
  const study = workspace.store.study(studyId);
  if (!study) return { trials: [], logarithmic: [], byEvolution: false };
  const isOwn = hasOwnObjective(study);
  const stateOf = currentStates(workspace, study.experimentId);
  const records = workspace.store.trials(studyId);
  const front = new Set(frontOf(study, records));
  const sources = sourcesOfMembers(workspace, study);
  const timed = isOwn ? undefined : timedSchema.safeParse(study.objectives[1]).data;
  const trials = records.map((record): TrialRow => {
    const { id, number, params, values, attributes, error } = record;
    const loss = values?.[0];
    return {
      id,
      number,
      state: stateOf(record),
      params,
      loss,
      ...(isOwn && { cost: loss && costOf(study, loss), metrics: metricsOf(study, record) }),
      weights: numberOf(attributes.weights),
      time: timed && values?.[1],
      epochs: numberOf(attributes.epochs),
      bestEpoch: numberOf(attributes.bestEpoch),
      seconds: numberOf(attributes.seconds),
      searchTrial: numberOf(attributes.searchTrial),
      member: sources.includes(number) ? sources.indexOf(number) : undefined,
      onFront: front.has(number),
      error: error ?? undefined,
    };
  });
  const logarithmic = records.flatMap(({ distributions }) =>
    Object.keys(distributions).filter((name) => Object(distributions[name]).log === true),
  );
  const content = { trials, logarithmic: [...new Set(logarithmic)] };
  if (isOwn) return { ...content, own: objectiveOf(study, records) };
  return { ...content, byEvolution: study.objectives[0] === 'evolutionError', timed };
}

export function readImportance(store: StoreReader, studyId: number): Importance {
  const finished = store.trials(studyId).filter(({ values }) => values);
  const stride = Math.ceil(finished.length / MOST_FOR_IMPORTANCE);
  const sample = finished.filter((_, place) => place % stride === 0).map(frozen);
  const study = store.study(studyId);
  const direction = study && isMaximised(study) ? 'maximize' : 'minimize';
  return parameterImportance(sample, { direction }).map(({ name, importance, error }) => ({
    parameter: name,
    share: importance,
    error,
  }));
}

export function readTrialDetail(
  { store, folder }: Workspace,
  trial: TrialRecord,
  curve: Curve,
): TrialDetail {
  const files = store
    .artifacts(trial.studyId)
    .filter(({ trialId }) => trialId === trial.id)
    .map(({ path }) => ({ path, missing: !existsSync(join(folder, path)) }));
  const architecture = architectureSchema.safeParse(trial.attributes.configuration).data;
  const family = FAMILIES.find((name) => name === architecture?.family);
  const kernel = store.study(trial.studyId)?.name ?? '';
  const sketch = family ? familyNamed(family).sketch(kernel) : undefined;
  return { architecture, sketch, curve, files };
}
