import { join } from 'node:path';
import { ensembleFolder, versionFolder, type StageName, type Verdict } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import type { EarlierResults, Stage, StepMaker } from '../run/stage.js';
import type { Experiment } from '../schema/experiment.js';
import { takeOver } from './changes.js';
import { coordinate, type CoordinationOptions } from './coordinate.js';
import { STAGES } from './order.js';
import { runOrReuse } from './resume.js';
import { storedGridsOf } from './stored-grids.js';
import { keepVersion, upgradeVersions } from './versions.js';

/** The options of `runExperiment`. */
export interface RunOptions extends CoordinationOptions {
  /** The last stage to run. */
  readonly until?: StageName;
}

/** What a run leaves: its ensemble and its verdict. */
export interface RunResult {
  /** The folder of the ensemble, if the run got that far. */
  readonly ensemble?: string;
  /** Its number among the experiment's ensembles, and the copy of it that later runs leave alone. */
  readonly version?: { readonly number: number; readonly folder: string };
  readonly verdict?: Verdict;
}

interface PreparedStage {
  readonly stage: Stage<StageName>;
  /** Absent if the experiment goes without the stage. */
  readonly makeStep?: StepMaker<StageName>;
}

async function prepareStages(experiment: Experiment): Promise<PreparedStage[]> {
  const prepared: PreparedStage[] = [];
  for (const stage of STAGES) prepared.push({ stage, makeStep: await stage.prepare(experiment) });
  return prepared;
}

async function runStages(
  run: RunContext,
  stages: readonly PreparedStage[],
  until?: StageName,
): Promise<RunResult> {
  const results: Partial<EarlierResults> = {};
  for (const { stage, makeStep } of stages) {
    const { name } = stage;
    if (makeStep) {
      const step = await makeStep(run, results as EarlierResults);
      Object.assign(results, { [name]: await runOrReuse(run, stage, step) });
    } else {
      run.store.retireStudies(run.experimentId, name, []);
    }
    if (name === until) break;
  }
  const { ensemble, validate } = results;
  const number = ensemble && (await keepVersion(run, run.experiment));
  await upgradeVersions(run);
  return {
    ...(ensemble && { ensemble: join(run.folder, ensembleFolder(run.experiment.name)) }),
    ...(number && {
      version: { number, folder: join(run.folder, versionFolder(run.experiment.name, number)) },
    }),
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
  const stages = await prepareStages(experiment);
  const names = stages.filter(({ makeStep }) => makeStep).map(({ stage }) => stage.name);
  return coordinate(experiment, names, options, async (run, last) => {
    if (last) await takeOver(run, last);
    const storedGrids = await storedGridsOf(run.folder, run.store.stages(run.experimentId));
    return runStages({ ...run, storedGrids }, stages, options.until);
  });
}
