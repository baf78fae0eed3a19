import type { DataDomain } from '@ektlab/datasets';
import type { Resolution, TransportFrame } from '@ektlab/transport';
import type { Model } from './model.js';
import type { DrawnEvent, OwnDataConfig } from './own-data.js';

/** What a search may ask of a model, beside its loss. Times are the processor's. */
export interface Score {
  /** The root mean square over held-out evolutions and events of each one's worst error, in tolerances. */
  readonly evolutionError: number;
  readonly evolutionSeconds: number;
  /** For one step of collisions in a cell of an event. */
  readonly cellSeconds: number;
}

/** An event as the solver has evolved it. */
export interface EvolvedBySolver {
  readonly drawn: DrawnEvent;
  readonly resolution: Pick<Resolution, 'azimuths' | 'shifts' | 'timeStep'>;
  readonly frames: readonly Pick<TransportFrame, 'time' | 'tensor' | 'observables' | 'profiles'>[];
}

/** One of the events that a training might learn from. The domain's seed tells it from those of the data. */
export interface EventCandidate {
  readonly data: OwnDataConfig;
  readonly domain: DataDomain;
  readonly index: number;
}

/** All that decides one event of a verdict. It is at the domain's one λ, and the index takes the kinds in turn. */
export interface JudgedEvent {
  readonly domain: DataDomain;
  readonly index: number;
  /** If its plane needs more cells along a side, it is a slab. */
  readonly cells?: number;
  /** The solver's scatterings for a step of an evolution. A cell gets a multiple of them. */
  readonly events?: number;
  /** Counts the solver's further runs of the same event from 1. Each has other scatterings. */
  readonly repeat?: number;
}

/** How the stages of an experiment judge and improve the models of a family with data of its own. */
export interface Assessment {
  /** Measures a model on the shards of the validation split, or on so many of their evolutions. */
  score(model: Model, validation: readonly string[], evolutions?: number): Promise<Score>;
  /** The whole events in those shards. */
  heldOutEvents(validation: readonly string[]): Promise<readonly EvolvedBySolver[]>;
  judgedEvent(judged: JudgedEvent): DrawnEvent;
  /** The solver's run of that event. */
  solveJudged(judged: JudgedEvent): Promise<EvolvedBySolver['frames']>;
  /** How far apart the members end on an event, in tolerances. */
  eventSpread(members: readonly Model[], candidate: EventCandidate): Promise<number>;
  /**
   * Has the solver label some of its cells, above all those on whose rates the members disagree, and
   * writes them as one shard for training. Gives their number.
   */
  labelCells(members: readonly Model[], candidate: EventCandidate, path: string): Promise<number>;
}
