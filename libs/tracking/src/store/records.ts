/** Times are milliseconds since the Unix epoch, and paths are relative to the workspace. */

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** An experiment as the run store holds it. */
export interface ExperimentRecord {
  readonly id: number;
  readonly name: string;
  /** The resolved configuration of the latest run. */
  readonly config: Json;
  /** The version of the program that made the latest run. */
  readonly version: string;
  readonly createdAt: number;
  /** When its coordinator last showed life; null once that has left in good order. */
  readonly heartbeatAt: number | null;
  /** The user's own words; empty if there are none. */
  readonly note: string;
  /** The name that it was made under, once it has been renamed. */
  readonly firstName: string | null;
}

/** One of the ensembles that an experiment has had. */
export interface EnsembleRecord {
  readonly experimentId: number;
  /** Counts from 1. */
  readonly number: number;
  /** A hash of its members. */
  readonly fingerprint: string;
  readonly members: number;
  /** The resolved configuration that made it. */
  readonly config: Json;
  /** Null unless it was validated. */
  readonly verdict: Json;
  readonly createdAt: number;
}

/** How far a stage has come. */
type StageState = 'pending' | 'running' | 'complete' | 'failed';

/** A stage as the run store holds it. */
export interface StageRecord {
  readonly name: string;
  readonly state: StageState;
  /** A hash of the stage's inputs. */
  readonly fingerprint: string | null;
  readonly done: number;
  readonly total: number;
  /** Wall time so far, over all the runs that worked on these inputs. */
  readonly seconds: number;
  /** Wall time of the runs that worked on other inputs, such as a smaller budget. */
  readonly earlierSeconds?: number;
  /** What `done` has lately gained in a second; null if that was not measured. */
  readonly pace: number | null;
  readonly result: Json;
  readonly error: string | null;
}

/** A search, or a training of members, as the run store holds it. */
export interface StudyRecord {
  readonly id: number;
  /** Unique across workspaces, to recognise the study in other systems. */
  readonly uuid: string;
  readonly experimentId: number;
  /** The stage that runs it, such as `search` or `ensemble`. */
  readonly stage: string;
  readonly name: string;
  /** A hash of all that makes trials comparable. Other inputs make another study. */
  readonly fingerprint: string;
  /** The names of the trials' values. They are minimised, unless the definition has `directions`. */
  readonly objectives: readonly string[];
  /** What the fingerprint stands for: the space, the seed and the data's hashes. */
  readonly definition: Json;
  /** False once a change to the experiment has superseded it. */
  readonly current: boolean;
  readonly createdAt: number;
}

/** `pruned` is Optuna's word for a trial that was stopped early. */
export type TrialState = 'running' | 'complete' | 'pruned' | 'failed';

/** A trial as the run store holds it. */
export interface TrialRecord {
  readonly id: number;
  readonly studyId: number;
  readonly number: number;
  readonly state: TrialState;
  readonly params: Readonly<Record<string, Json>>;
  readonly distributions: Readonly<Record<string, Json>>;
  /** One for each objective; null while running and after a failure. */
  readonly values: readonly number[] | null;
  readonly attributes: Readonly<Record<string, Json>>;
  readonly error: string | null;
  /** Counts from 1, and rises when an interrupted trial is started again. */
  readonly attempt: number;
  readonly startedAt: number;
  /** When the latest attempt began, if that is not the first. */
  readonly resumedAt?: number | null;
  readonly finishedAt: number | null;
}

/** Losses may be NaN or infinite. */
export interface EpochRecord {
  readonly epoch: number;
  readonly trainLoss: number;
  readonly validationLoss: number;
  /** The measure of `validationLoss`, taken on training data. Not every trial has it. */
  readonly comparableTrainLoss?: number;
  readonly sparsity: number;
  readonly learningRate: number;
}

/** A file that belongs to a study, or to one of its trials. */
export interface ArtifactRecord {
  readonly studyId: number;
  readonly trialId: number | null;
  readonly name: string;
  readonly path: string;
  readonly hash: string;
}

/** The outcome of a finished job, kept so that the job need not run again. */
export interface JobRecord {
  readonly value: Json;
  readonly files: Readonly<Record<string, { readonly path: string; readonly hash: string }>>;
}
