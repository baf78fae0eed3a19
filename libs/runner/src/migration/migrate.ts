// Brings what earlier releases stored of an experiment up to date, so that no stage need know of
// them. The store's own migration has marked the fingerprints whose rules have changed with FORMER.
// One that is not recognised here does no harm: its stage starts, and finds its jobs finished.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { mapValues } from '@ektlab/base';
import { MANIFEST_VERSION, readManifest, updateEnsemble } from '@ektlab/surrogates';
import { FORMER, type StageRecord, type Store } from '@ektlab/tracking';
import {
  ensembleFolder,
  experimentFolder,
  fingerprintOf,
  versionFolder,
  type OwnFile,
  type StageName,
  type StageResults,
  type StoredFile,
  type StoredMember,
} from '@ektlab/workspace';
import { publishedFiles, unpublish } from '../publishing/publish.js';
import { manifestIn } from '../publishing/versions.js';
import type { RunContext } from '../run/context.js';
import {
  hasResult,
  withRevisions,
  type EarlierResults,
  type Stage,
  type Step,
} from '../run/stage.js';
import type { Experiment } from '../schema/experiment.js';
import { formerNamesIn } from './jobs.js';

/** A stage's record, with its fingerprint as an earlier release wrote it. */
interface FormerStage extends StageRecord {
  readonly isMarked: boolean;
}

/** A copy of an object that has `members`, with each of their networks changed. */
function mapNetworks<From>(holder: unknown, change: (network: From) => object): object {
  const members: Record<string, From>[] = Object(holder).members;
  return { ...Object(holder), members: members.map((member) => mapValues(member, change)) };
}

/** The definition of a round of `refine` named its networks from the workspace's folder. */
function migrateStudies({ store, experimentId }: RunContext): void {
  for (const { id, fingerprint, definition } of store.studies(experimentId)) {
    if (!fingerprint.startsWith(FORMER)) continue;
    const today = mapNetworks(definition, ({ path, ...network }: StoredFile) => ({
      ...network,
      file: path.replace(/^experiments\/[^/]+\//, ''),
    }));
    store.setStudyFingerprint(id, fingerprintOf(today));
  }
}

/** Networks had the paths of the experiment's first name, and `validate` held the other fingerprints. */
function formerInputs(
  { store, experiment }: RunContext,
  name: StageName,
  inputs: unknown,
  records: readonly FormerStage[],
): unknown {
  if (name === 'generate') return inputs;
  const folder = experimentFolder(store.experiment(experiment.name)?.firstName ?? experiment.name);
  const former = mapNetworks(inputs, ({ file, ...network }: OwnFile) => ({
    ...network,
    path: `${folder}/${file}`,
  }));
  const published = records.map((each) => each.name !== 'validate' && each.fingerprint);
  return name === 'validate' ? { ...former, published } : former;
}

/**
 * Whether 0.1.0 finished this very refinement of the user's states. It hashed them as one Node
 * computed them, so only the record can tell: every run since has asked for the same, from the same files.
 */
function isRefinedAsAsked({ store, experimentId, experiment }: RunContext): boolean {
  const requestOf = ({ refine, validation }: Experiment): string =>
    fingerprintOf([refine, validation.times, validation.events]);
  const studies = store.studies(experimentId);
  const last = studies.findLast(({ stage, current }) => current && stage === 'refine');
  const runs = store.runsSince(experimentId, last?.createdAt ?? 0);
  const states = experiment.refine?.states ?? [];
  return (
    states.length > 0 &&
    runs.every(({ config }) => requestOf(Object(config)) === requestOf(experiment)) &&
    // Unlike the time of modification, this one also changes when another file is moved in.
    states.every(({ input }) => !input || statSync(input).ctimeMs < runs[0].startedAt)
  );
}

/** Whether the record is of these inputs, by the rules of any earlier release. */
function isOfInputs(
  run: RunContext,
  record: FormerStage,
  stage: Stage,
  step: Step<StageName>,
): boolean {
  const { inputs } = step;
  const request = withRevisions(stage, step);
  if ([fingerprintOf(request), ...run.formerNames(request)].includes(record.fingerprint ?? ''))
    return true;
  // Only 0.1.0 recorded no pace, and all its revisions were the first.
  const isFirstRelease = record.pace === null && request === inputs;
  return (
    isFirstRelease &&
    stage.name === 'refine' &&
    record.state === 'complete' &&
    isRefinedAsAsked(run)
  );
}

/** A validation kept its bands and its card in the ensemble's folder, whose files followed its report. */
function withNotes(
  run: RunContext,
  result: StageResults['validate'],
  members: readonly StoredMember[],
): StageResults['validate'] {
  const { calibration, card } = readManifest(join(run.folder, ensembleFolder(run.experiment.name)));
  const notes = { calibration, card, limits: run.experiment.validation.range };
  return { ...result, members, notes, files: result.files.slice(0, 1) };
}

async function migrateStages(run: RunContext, stages: readonly Stage[]): Promise<void> {
  const { store, experimentId } = run;
  const records = store.stages(experimentId).map((record) => ({
    ...record,
    fingerprint: record.fingerprint?.replace(FORMER, '') ?? null,
    isMarked: record.fingerprint?.startsWith(FORMER) ?? false,
  }));
  const results = Object.fromEntries(
    records.map(({ name, result }) => [name, Object(result)]),
  ) as EarlierResults;
  const changes = new Map<StageName, Parameters<Store['updateStage']>[2]>();

  for (const [position, stage] of stages.entries()) {
    const record = records[position];
    const isValidate = stage.name === 'validate';
    // The folder no longer has the notes of a validation that is not complete.
    if (record.isMarked && !(isValidate && record.state === 'pending')) {
      const step = await stage.step(run, results);
      const inputs = formerInputs(run, stage.name, step.inputs, records);
      if (isOfInputs(run, record, stage, { ...step, inputs })) {
        const { members } = results.refine ?? results.ensemble;
        changes.set(stage.name, {
          fingerprint: fingerprintOf(withRevisions(stage, step)),
          ...(isValidate && record.result && { result: withNotes(run, results.validate, members) }),
        });
      }
    }
    // The inputs of the later stages follow from this one's result.
    if (!hasResult(record)) break;
  }
  store.atomically(() =>
    changes.forEach((change, name) => store.updateStage(experimentId, name, change)),
  );
}

/** No run validates the earlier ensembles again, so their cards are made to say what still holds. */
async function migrateCards({
  store,
  experimentId,
  experiment,
  folder,
}: RunContext): Promise<void> {
  for (const { number } of store.ensembles(experimentId)) {
    const kept = join(folder, versionFolder(experiment.name, number));
    const manifest = await manifestIn(kept);
    if (manifest && manifest.version < MANIFEST_VERSION) await updateEnsemble(kept, {});
  }
}

/** Each change is whole or not made, and is made once. It gives the context for the run to go on with. */
export async function migrateExperiment(
  given: RunContext,
  stages: readonly Stage[],
): Promise<RunContext> {
  const run = { ...given, formerNames: await formerNamesIn(given) };
  migrateStudies(run);
  await migrateStages(run, stages);
  await migrateCards(run);
  // Only a validation used to record the files of the ensemble's folder.
  if (!publishedFiles(run)) unpublish(run);
  return run;
}
