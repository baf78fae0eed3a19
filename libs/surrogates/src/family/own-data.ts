import type { DataConfig, DataDomain, Split } from '@ektlab/datasets';
import type { Grid } from '@ektlab/grids';
import type { InitialEvent, Resolution, TransportOptions } from '@ektlab/transport';
import type { TrainedModel, Training } from './training.js';

/** The fields of `data` that count events. */
export const EVENT_FIELDS = ['transportEvents', 'diluteEvents', 'validationEvents'] as const;

/** An experiment's `data`. */
export type OwnDataConfig = DataConfig &
  Readonly<Partial<Record<(typeof EVENT_FIELDS)[number], number>>>;

/** One shard in a family's own format. It is plain data, and all that decides the shard's bytes. */
export interface OwnShardPlan<Settings = unknown> {
  readonly name: string;
  readonly split: Split;
  readonly settings: Settings;
}

/** A homogeneous start at about T = 1, and the times to look at it. The first is its own. */
export interface OwnStart {
  readonly name: string;
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly times: readonly number[];
  readonly expansion: boolean;
  /** When it has long reached equilibrium, in a box. */
  readonly lateTime?: number;
}

/** What is asked of a drawn event. What is left out is as is cheapest for the solver. */
export interface EventForm {
  /** Such as `lumpy`. Without it, the index takes the kinds in turn. */
  readonly kind?: string;
  /** Whether it is uniform in y. */
  readonly slab?: boolean;
  /** Whether it has two mirror symmetries, so that the solver needs only a quarter of its cells. */
  readonly mirrored?: boolean;
}

/** A small event at the kernel's own rates, with the options of its run. Most leave the resolution open. */
export interface DrawnEvent {
  readonly name: string;
  readonly kind: string;
  readonly lambda: number;
  readonly event: InitialEvent;
  readonly options: Pick<
    TransportOptions,
    'times' | 'start' | 'geometry' | 'quarkShare' | 'fixedGrid'
  > &
    Partial<Resolution>;
}

/** One sample as points to plot: what the network is given, and what it is to answer. */
export interface OwnSample {
  readonly labels: Readonly<Record<'x' | 'input' | 'output', string>>;
  readonly x: readonly number[];
  readonly input: readonly number[];
  readonly output: readonly number[];
}

/** For a family that learns from something other than states f with their rates. */
export interface OwnData {
  /** What it takes for the fields of `data` that are left out. */
  readonly defaults?: Partial<OwnDataConfig>;
  /** Refuses what the family cannot heed. */
  plan(data: OwnDataConfig, domain: DataDomain): OwnShardPlan[];
  /** Writes the shard, and gives the number of its samples. */
  generate(plan: OwnShardPlan, path: string): Promise<number>;
  /** A sample of a shard, for the dashboard. */
  preview(path: string, row: number): Promise<OwnSample>;
  /** Starts of the kind that it is meant for, at the domain's one λ. The domain's seed tells them from those of the data. */
  drawStart(data: OwnDataConfig, domain: DataDomain, index: number): OwnStart;
  /** Has the solver evolve these starts, and writes what they teach as one shard for training. */
  label(
    starts: readonly OwnStart[],
    data: OwnDataConfig,
    domain: DataDomain,
    path: string,
  ): Promise<number>;
  /** Trains on the shards at these paths. */
  train(options: Training<readonly string[]>): Promise<TrainedModel>;
}
