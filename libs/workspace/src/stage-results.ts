import type { EnsembleContents, ModelConfiguration } from '@ektlab/surrogates';
import type { Verdict } from './report.js';

/** The stages of an experiment, in order. */
export const STAGE_NAMES = ['generate', 'search', 'ensemble', 'refine', 'validate'] as const;
/** One of `STAGE_NAMES`. */
export type StageName = (typeof STAGE_NAMES)[number];

/** A file of the workspace: its path within it, and its SHA-256. */
export interface StoredFile {
  readonly path: string;
  readonly hash: string;
}

/** A shard of the workspace, with its split and family. */
export interface StoredShard extends StoredFile {
  readonly split: 'train' | 'validation';
  readonly family: string;
  readonly samples: number;
}

/** A file of one experiment. It is named from that experiment's folder, which may be renamed. */
export interface OwnFile {
  readonly file: string;
  readonly hash: string;
}

export interface StoredNetwork extends OwnFile {
  readonly settings: ModelConfiguration;
}

/** Without an inelastic network, a member has the exact kernel. */
export interface StoredMember {
  readonly elastic: StoredNetwork;
  readonly inelastic?: StoredNetwork;
}

/** The attributes of a trial, in a search or in the training of a member. */
export interface TrialAttributes {
  /** The family and hyperparameters that its parameters stand for. */
  readonly configuration: Readonly<Record<string, unknown>>;
  /** For a member, the number of the search trial that it comes from. */
  readonly searchTrial?: number;
  /** The rest is there once it has finished. `bestEpoch` is the one whose weights were kept. */
  readonly bestEpoch?: number;
  readonly epochs?: number;
  /** Weights that are not zero. */
  readonly weights?: number;
  readonly seconds?: number;
  /** These are measured if they are objectives. The loss is recorded when it is not the first. */
  readonly loss?: number;
  readonly inferenceSeconds?: number;
  readonly evolutionError?: number;
  readonly evolutionSeconds?: number;
  readonly cellSeconds?: number;
}

/** The state of the ensemble after a round of active learning; round 0 is before any. */
export interface RefineRound {
  readonly round: number;
  /** Labels spent by `refine` so far. */
  readonly labels: number;
  /** The ensemble's error on held-out evolutions. */
  readonly error: number;
  /** Whether that is a closure's, on evolutions and events and in units of their tolerances. */
  readonly inTolerances?: boolean;
}

/** The ensemble as a stage leaves it. That of the last complete stage is the experiment's. */
export interface StageEnsemble {
  readonly members: readonly StoredMember[];
  /** What its manifest says beside the members. */
  readonly notes?: Pick<EnsembleContents, 'calibration' | 'cells' | 'card' | 'limits'>;
}

/** What each stage leaves in the store. `refine` keeps its rounds up to date while it runs. */
export interface StageResults {
  readonly generate: { readonly shards: readonly StoredShard[] };
  readonly search: { readonly studies: readonly number[] };
  readonly ensemble: StageEnsemble;
  readonly refine: StageEnsemble & {
    readonly rounds: readonly RefineRound[];
    readonly shards: readonly StoredShard[];
  };
  /** Its `files` are the report. */
  readonly validate: StageEnsemble & Verdict & { readonly files: readonly OwnFile[] };
}
