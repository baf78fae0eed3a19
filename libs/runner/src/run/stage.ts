import type { StageRecord } from '@ektlab/tracking';
import { revisionsOf, type StageName, type StageResults } from '@ektlab/workspace';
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
  /** Those of the stage's jobs that this experiment never sends, so that their corrections leave it alone. */
  readonly idleJobs?: readonly JobKind[];
  /** `spent` is the time in seconds that earlier runs gave to these same inputs. */
  work(progress: Progress, spent: number): Promise<StageResults[Name]>;
}

export interface Stage<Name extends StageName = StageName> {
  readonly name: Name;
  /** What it sends to workers. */
  readonly jobs: readonly JobKind[];
  /** Without it, every experiment has the stage. */
  isWanted?(experiment: Experiment): boolean;
  /** Called before any stage runs, so that a fault in what it reads shows at once. */
  check?(experiment: Experiment): unknown;
  /** Called once the stages before it are complete. */
  step(run: RunContext, earlier: EarlierResults): Promise<Step<Name>>;
}

/** What a stage's fingerprint is made of: its inputs, and the corrections to the code of its jobs. */
export function withRevisions(
  { jobs }: Pick<Stage, 'jobs'>,
  { inputs, idleJobs = [] }: Omit<Step<StageName>, 'work'>,
): unknown {
  const sent = jobs.filter((job) => !idleJobs.includes(job));
  const revisions = revisionsOf(sent.flatMap(({ dependsOn }) => dependsOn));
  return revisions ? { inputs, revisions } : inputs;
}

/** A pending stage with a result was complete until an earlier stage ran again. */
export function hasResult({ state, result }: StageRecord): boolean {
  return result !== null && (state === 'complete' || state === 'pending');
}
