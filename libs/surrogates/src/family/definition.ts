import type { DataConfig, DataDomain, ShardPlan } from '@ektlab/datasets';
import type { ReducedKernel } from '@ektlab/evolution';
import type { Grid } from '@ektlab/grids';
import type { EngineName, Program } from '@ektlab/networks';
import type { CollisionModel, Observer } from '@ektlab/transport';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { z } from 'zod';
import type { GraphState } from '../graph/graph-state.js';
import type { Assessment } from './assessment.js';
import type { CellRange, FamilyName, Member, Model, NetworkShape } from './model.js';
import type { OwnData } from './own-data.js';
import type { FamilyTraining, TrainedModel } from './training.js';

type Value = string | number | boolean;
type Range = [low: number, high: number];

/**
 * The entries of `search.space` that a family proposes, as an experiment file would write them.
 * This is not `tuning`'s type, so that no physics depends on the search.
 */
export type DefaultSpace = Record<
  string,
  Value | { float?: Range; int?: Range; choice?: Value[]; log?: boolean; repeat?: number | Range }
>;

/**
 * The boxes before and after a network's hidden layers in the dashboard: a symbol, with `_{…}` for a
 * subscript, and its meaning.
 */
export type Sketch = Record<'before' | 'after', readonly { symbol: string; meaning: string }[]>;

interface FamilyBasics {
  readonly name: FamilyName;
  /** The names of the species that its states may hold. Gluons alone unless given. */
  readonly species?: readonly string[];
  /** Whether a second network learns the inelastic kernel, unless the experiment says. */
  readonly inelastic: 'exact' | 'learned';
  /** Whether a model takes states on other grids than its own as they are, with no blurring. */
  readonly anyGrid: boolean;
  /**
   * What a search may vary in it, beside the hyperparameters of every network. None may have a
   * default: configurations are stored and enter fingerprints, so one that is not used stays absent.
   */
  readonly settings?: z.ZodRawShape;
  /** What is searched, where an experiment's `search.space` does not say. */
  defaultSpace(isotropic: boolean): DefaultSpace;
  shape(modelGrid: Grid): NetworkShape;
  /** The rows that the network takes for one state. */
  rowsPerState(modelGrid: Grid): number;
  /** `kernel` is what the network has learned, as its study is named. */
  sketch(kernel: string): Sketch;
}

/** How a family learns from states f that the solver has labelled with their rates. */
export interface StateLearning {
  readonly ownData?: undefined;
  /** How far from its data it may be used, over the distance of the data's rim. 1 unless given. */
  readonly reach?: number;
  /** The shards that it learns from. */
  planData(data: DataConfig, domain: DataDomain): ShardPlan[];
  train(options: FamilyTraining): Promise<TrainedModel>;
}

/** ∂f/∂t from the one kernel that a network has learned. */
export interface LearnedKernel {
  /**
   * `origin` is the state that f has evolved from, if that is known. An elastic kernel is also told
   * the member's `inelastic` rate.
   */
  rate(f: Float64Array, origin?: Float64Array, inelastic?: Float64Array): Promise<Float64Array>;
  close(): Promise<void>;
}

/** A family whose state is f on a grid. Networks of such families mix, in a member too. */
export interface GridFamily extends FamilyBasics, StateLearning {
  readonly state: 'grid';
  /** Whether its rates do not keep f positive, and go on smoothly where f dips below zero. */
  readonly negativeTail?: boolean;
  openKernel(model: Model, grid: Grid, engine?: EngineName): Promise<LearnedKernel>;
  /** The same map inside an exported graph. Models on one state may share their first steps. */
  graph(state: GraphState): (model: Model, inelastic?: Tensor) => Tensor;
  /** What a caller of that graph must do outside it, as a numbered list in Markdown. */
  readonly exportSteps: string;
}

/** How an ensemble is written as ONNX. */
export interface EnsembleExport {
  /** What the graphs map from and to, in a few words. */
  readonly mapping: string;
  /** The graph of one member, or of the mean of several. */
  program(members: readonly Member[]): Program;
  /** The part of the export's README that says how to call the graphs, in Markdown. */
  readonly usage: string;
}

/** Watches a run, and then tells what the cells that hold its energy have spanned. */
export interface CellSurvey extends Observer {
  span(): CellRange;
}

/** What a model does in transport. */
export interface InCells {
  /** `etaOverS` scales the rate of collisions. It is the model's own unless given. */
  collisions(model: Model, etaOverS?: number): CollisionModel;
  viscosity(model: Model): number;
  /** A sentence on its range in cells. */
  describeRange(model: Model): string;
  /** For a run with this model's collisions. */
  survey(model: Model): CellSurvey;
  /** The least range that holds those of several runs. An ensemble stores it as `cells`. */
  spanOf(ranges: readonly CellRange[]): CellRange;
}

interface ReducedBasics extends FamilyBasics {
  readonly state: 'reduced';
  /** The moments that its state determines. No other is reported, nor is f itself. */
  readonly moments: readonly string[];
  openMember(member: Member, grid: Grid, engine?: EngineName): Promise<ReducedKernel>;
  exportOf(modelGrid: Grid): EnsembleExport;
  readonly inCells?: InCells;
}

/** A family that evolves less than f, such as a few moments on each ray. It mixes with no other. */
export type ReducedFamily = ReducedBasics &
  (StateLearning | { readonly ownData: OwnData & Assessment });

/** All that ektlab knows of a kind of surrogate. Nothing else asks for a family by its name. */
export type SurrogateFamily = GridFamily | ReducedFamily;
