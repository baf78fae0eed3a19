import { join } from 'node:path';
import { having, knownAs, parseOptions } from '@ektlab/base/parse';
import type { ExperimentRecord } from '@ektlab/tracking';
import {
  describeChanges,
  ensembleFolder,
  STAGE_NAMES,
  type StageName,
  type StageResults,
  type Verdict,
} from '@ektlab/workspace';
import { z } from 'zod';
import { schemaFieldsOf } from '../experiment/defaults.js';
import { migrateExperiment } from '../migration/migrate.js';
import { unpublish, unpublishIfDamaged } from '../publishing/publish.js';
import { keepVersion } from '../publishing/versions.js';
import type { RunContext } from '../run/context.js';
import type { EarlierResults, Stage } from '../run/stage.js';
import type { Experiment } from '../schema/experiment.js';
import { coordinate, coordinationOptions } from './coordinate.js';
import { runOrReuse } from './resume.js';
import { STAGES } from './stages.js';

const DESCRIPTION = /\/(README\.md|validation\.json)$/;

const runArguments = z.object({
  experiment: having<Experiment>('search', 'what loadExperiment(source) returns'),
});

const runOptions = coordinationOptions.extend({
  /** The last stage to run. */
  until: knownAs(z.enum(STAGE_NAMES), 'stage').optional(),
});

/** The options of `runExperiment`. */
export type RunOptions = z.input<typeof runOptions>;

/** What a run leaves: its ensemble and its verdict. */
export interface RunResult {
  /** The folder of the ensemble, if the run got that far. */
  readonly ensemble?: string;
  /** Its number among the experiment's ensembles, and the copy of it that later runs leave alone. */
  readonly version?: { readonly number: number; readonly folder: string };
  readonly verdict?: Verdict;
}

/** Names the fields that differ from the last run's, and saves an ensemble that has no version yet. */
async function takeOver(run: RunContext, last: ExperimentRecord): Promise<void> {
  // A field that an earlier release did not have has not changed by getting its default.
  const before = { ...Object(last.config), ...schemaFieldsOf(last.config) };
  const changes = describeChanges(before, run.experiment);
  if (changes.length > 0) {
    run.notify(['Changed since the last run:', ...changes].join('\n  '));
  }
  // A run that only goes on would keep an ensemble that is not finished.
  const needed = changes.length > 0 ? 'ensemble' : 'validate';
  const stages = run.store.stages(run.experimentId);
  if (stages.some(({ name, state }) => name === needed && state === 'complete'))
    await keepVersion(run, before);
}

async function runStages(
  run: RunContext,
  wanted: readonly Stage[],
  until?: StageName,
): Promise<RunResult> {
  const results = {} as EarlierResults;
  for (const stage of STAGES) {
    if (wanted.includes(stage)) {
      const result = await runOrReuse(run, stage, await stage.step(run, results));
      Object.assign(results, { [stage.name]: result });
    } else {
      run.store.retireStudies(run.experimentId, stage.name, []);
    }
    if (stage.name === until) break;
  }
  const { ensemble, validate }: Partial<StageResults> = results;
  if (!ensemble) return {};
  const version = await keepVersion(run, run.experiment);
  return {
    ensemble: join(run.folder, ensembleFolder(run.experiment.name)),
    ...(version && { version }),
    ...(validate && {
      verdict: { passed: validate.passed, outcome: validate.outcome, checks: validate.checks },
    }),
  };
}

/** Runs an experiment's stages in order, reusing all that earlier runs in the workspace have done. */
export async function runExperiment(
  experiment: Experiment,
  options: RunOptions,
): Promise<RunResult> {
  parseOptions('runExperiment', runArguments, { experiment });
  const parsed = parseOptions('runExperiment', runOptions, options);
  const stages = STAGES.filter(({ isWanted }) => isWanted?.(experiment) ?? true);
  for (const stage of stages) await stage.check?.(experiment);
  const names = stages.map(({ name }) => name);
  return coordinate(experiment, names, parsed, async (run, last) => {
    // Without its card or its report, an ensemble is still worth keeping and migrating.
    await unpublishIfDamaged(run, (path) => !DESCRIPTION.test(path));
    if (last) await takeOver(run, last);
    const migrated = await migrateExperiment(run, stages);
    await unpublishIfDamaged(run, (path) => DESCRIPTION.test(path));
    // The folder may show the members of a stage that the experiment no longer has.
    if (Object(last?.config).refine && !experiment.refine) unpublish(run);
    return runStages(migrated, stages, parsed.until);
  });
}
