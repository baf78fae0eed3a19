/** What the API answers. The server and the web client both compile against this file. */
import type { OwnSample, Sketch } from '@ektlab/surrogates';
import type { Json } from '@ektlab/tracking';
import type {
  ComparedExperiment,
  CurrentState,
  ExperimentOverview,
  ExperimentSummary,
} from '@ektlab/workspace';

export interface ListedExperiment extends ExperimentSummary {
  readonly row: ExperimentOverview;
}

/** `api/overview` */
export interface Overview {
  /** The workspace's folder; a report, which leaves the machine, has none. */
  readonly folder?: string;
  readonly experiments: readonly ListedExperiment[];
}

/** `api/comparison?ids=ID,ID…`: what `ektlab compare` prints, in that order. */
export type ComparedExperiments = readonly ComparedExperiment[];

/** `api/experiments/ID/errors`: for each held-out state in a box, as far as the ensemble got. */
export type MomentErrors = readonly {
  readonly state: string;
  readonly times: readonly number[];
  /** At each time, the largest relative error of the moments that `momentError` judges. */
  readonly errors: readonly number[];
}[];

export interface TrialRow {
  readonly id: number;
  readonly number: number;
  readonly state: CurrentState;
  readonly params: Readonly<Record<string, Json>>;
  /** The first objective. */
  readonly loss?: number;
  /** The same turned so that lower is better, where higher is. */
  readonly cost?: number;
  /** What else a user's own objective has reported, by name. */
  readonly metrics?: Readonly<Record<string, number | string | boolean>>;
  readonly weights?: number;
  /** The time that is the study's second objective, in seconds. */
  readonly time?: number;
  readonly epochs?: number;
  readonly bestEpoch?: number;
  readonly seconds?: number;
  /** For a member of the ensemble, the search trial that it comes from. */
  readonly searchTrial?: number;
  /** For a trial of a search, the first member of the ensemble that comes from it. */
  readonly member?: number;
  /** Whether no other complete trial is better both in the first objective and in the second, or the size. */
  readonly onFront: boolean;
  readonly error?: string;
}

/** Lower is better. NaN for a trial with no result. */
export function costOf({ loss, cost = loss }: TrialRow): number {
  return cost ?? NaN;
}

/** Trials with a loss, best first. */
export function ranked(trials: readonly TrialRow[]): TrialRow[] {
  return trials.filter(({ loss }) => loss !== undefined).sort((a, b) => costOf(a) - costOf(b));
}

/** What a study of `ektlab tune` or of the library measures, in place of a network's loss. */
export interface OwnObjective {
  readonly isMaximised: boolean;
  /** Logarithmic if the values are positive and span decades. */
  readonly scale: 'linear' | 'log';
  /** The metric that is the second objective. */
  readonly second?: string;
}

/** `api/studies/ID/trials` */
export interface Trials {
  readonly trials: readonly TrialRow[];
  /** The parameters that were drawn on a logarithmic scale. */
  readonly logarithmic: readonly string[];
  readonly own?: OwnObjective;
  /** Whether each trial's `loss` is the error of its evolutions. */
  readonly byEvolution?: boolean;
  /** The objective that each trial's `time` is. */
  readonly timed?: keyof typeof TIMED;
}

/** The times that a search of networks can minimise, and what each is the time of. */
export const TIMED = {
  inferenceSeconds: 'an evaluation',
  evolutionSeconds: 'an evolution',
  cellSeconds: 'a cell',
};

/** `api/pretrained`: the pretrained ensembles that come with their study. `study-NAME` is its page. */
export type ShippedStudies = readonly { readonly name: string; readonly search: Trials }[];

/** `api/studies/ID/importance`: each parameter's share of the variation in loss, largest first. */
export type Importance = readonly {
  readonly parameter: string;
  readonly share: number;
  /** Its standard error. */
  readonly error: number;
}[];

/** The epochs of a trial, in columns. A long one is thinned, and keeps its spikes and gaps. */
export interface Curve {
  readonly trialId: number;
  /** How many epochs it had before thinning. */
  readonly count: number;
  /** The last that the trial reached, whatever range was asked for. */
  readonly lastEpoch?: number;
  readonly epoch: readonly number[];
  /** What the optimiser minimised, averaged over the epoch's batches. */
  readonly trainLoss: readonly number[];
  readonly validationLoss: readonly number[];
  /** The measure of `validationLoss` on training data. The trials of release 0.1.0 lack it. */
  readonly comparableTrainLoss?: readonly number[];
  readonly sparsity: readonly number[];
  readonly learningRate: readonly number[];
}

interface Architecture {
  readonly family: string;
  readonly hidden: readonly number[];
  readonly activation: string;
}

/** `api/trials/ID` */
export interface TrialDetail {
  readonly architecture?: Architecture;
  /** What its network maps from and to, if its family is known here. */
  readonly sketch?: Sketch;
  readonly curve: Curve;
  readonly files: readonly { readonly path: string; readonly missing: boolean }[];
}

/** `api/trials/ID/log`. A log names machines, so a report has none. */
export interface TrialLog {
  readonly text: string;
}

/** One species of a labelled state at T = 1. */
export interface Sample {
  /** Its place among the samples of its family. */
  readonly index: number;
  /** The quarks' share of the state's energy. Absent for gluons alone. */
  readonly quarkShare?: number;
  /** p³(f − f_eq), averaged over directions. */
  readonly deviation: readonly number[];
  /** p³C = −p³ ∂f/∂t of each kernel, averaged over directions. */
  readonly elastic: readonly number[];
  readonly inelastic: readonly number[];
  /**
   * [cos θ][φ]: the energy along each direction over its mean, less 1. Absent if the grid is
   * isotropic, and empty if the state has none of the species.
   */
  readonly angular?: readonly number[];
}

export interface FamilySamples {
  readonly name: string;
  /** How many samples it has on each side of the split. */
  readonly train: number;
  readonly validation: number;
  readonly p: readonly number[];
  readonly cosTheta: readonly number[];
  readonly phi: readonly number[];
  /** The gluons of each state, and its quarks if the plasma has any. */
  readonly samples: readonly Sample[];
  readonly quarks?: readonly Sample[];
  /** In place of `samples`, for a surrogate that does not learn from f. */
  readonly own?: readonly (OwnSample & Pick<Sample, 'index'>)[];
  /** Why its samples cannot be read. */
  readonly error?: string;
}

/** `api/experiments/ID/samples/PAGE` */
export type Samples = readonly FamilySamples[];

/** The element of an HTML report that holds its `Snapshot`. */
export const SNAPSHOT_ID = 'snapshot';

/** The API's answers at one moment, as JSON text under their paths. */
export interface Snapshot {
  readonly createdAt: number;
  readonly answers: Readonly<Record<string, { readonly ok: boolean; readonly text: string }>>;
}

/** How many pages of samples a report holds. */
export const REPORT_SAMPLE_PAGES = 3;
