import type { StageRecord } from '@ektlab/tracking';
import { revisionsOf, type StageName, type StageResults, type StoredFile } from '@ektlab/workspace';
import type { Experiment } from '../schema/experiment.js';
import type { JobKind } from './cached-job.js';
import type { RunContext } from './context.js';

export type Progress = (done: number, total: number, detail: string) => void;

/** The results of the stages so far. A stage may read only those of the stages before it. */
export type EarlierResults = Omit<StageResults, 'refine'> & Partial<Pick<StageResults, 'refine'>>;

/**
 * A stage's work in one run, and all that the pipeline needs to tell whether it is done. It writes
 * only files of its own, so no other stage can spoil its result.
 */
export interface Step<Name extends StageName> {
  /** All that its result depends on. */
  readonly inputs: unknown;
  /** The files that must be intact for a result to be reused. */
  files(result: StageResults[Name]): readonly StoredFile[];
  /** `spent` is the time in seconds that earlier runs gave to these same inputs. */
  work(progress: Progress, spent: number): Promise<StageResults[Name]>;
}

/** Makes a stage's step, once the stages before it are complete. */
export type StepMaker<Name extends StageName> = (
  run: RunContext,
  earlier: EarlierResults,
) => Step<Name> | Promise<Step<Name>>;

export interface Stage<Name extends StageName> {
  readonly name: Name;
  /** What it sends to workers. */
  readonly jobs: readonly JobKind[];
  /**
   * Called before any stage runs, so that a fault in what it reads shows at once. It gives nothing
   * for an experiment that goes without this stage.
   */
  prepare(experiment: Experiment): Promise<StepMaker<Name> | undefined>;
}

/** A stage that the experiment has. */
export interface PreparedStage {
  readonly stage: Stage<StageName>;
  readonly makeStep: StepMaker<StageName>;
}

/** What a stage's fingerprint is made of: its inputs, and the corrections to the code of its jobs. */
export function withRevisions({ jobs }: Pick<Stage<StageName>, 'jobs'>, inputs: unknown): unknown {
  const revisions = revisionsOf(jobs.flatMap(({ dependsOn }) => dependsOn));
  return revisions ? { inputs, revisions } : inputs;
}

/** A pending stage with a result was complete until an earlier stage ran again. */
export function hasResult({ state, result }: StageRecord): boolean {
  return result !== null && (state === 'complete' || state === 'pending');
}
