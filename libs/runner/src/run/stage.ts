import type { StageName, StageResults, StoredFile } from '@ektlab/workspace';
import type { Experiment } from '../schema/experiment.js';
import type { RunContext } from './context.js';
import type { JobKind } from './job-kind.js';

export type Progress = (done: number, total: number, detail: string) => void;

/** The results of the stages so far. A stage may read only those of the stages before it. */
export type EarlierResults = Omit<StageResults, 'refine'> & Partial<Pick<StageResults, 'refine'>>;

/** A stage's work in one run, and all that the pipeline needs to tell whether it is done. */
export interface Step<Name extends StageName> {
  /** All that its result depends on. */
  readonly inputs: unknown;
  /** Vouches for a result of version 1, whose fingerprint another Node may be unable to repeat. */
  isUnchanged?(): boolean;
  /** The files that must be intact for a result to be reused. */
  files(result: StageResults[Name]): readonly StoredFile[];
  /** Whether what it made beside those files is still there. */
  isWhole?(): Promise<boolean>;
  /** Puts back what an earlier stage overwrote when it ran again. */
  reinstate?(result: StageResults[Name]): Promise<unknown>;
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
