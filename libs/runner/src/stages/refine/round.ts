import type { GridNodes } from '@ektlab/grids';
import type { StoredFile, StoredMember, StoredShard } from '@ektlab/workspace';
import { sum } from 'd3-array';
import type { InitialCondition } from '../../evolutions/observation.js';
import type { RunContext } from '../../run/context.js';
import type { RefineConfig } from '../../schema/refine.js';
import type { Candidate } from './pick.js';

/** A candidate, and where its state lies. */
export interface Snapshot extends Candidate {
  readonly grid: GridNodes;
  readonly file: StoredFile;
  readonly snapshot: number;
  readonly evolution: number;
}

/** A shard of picked states. Shards with the same `gridKey` lie on the same grid. */
export interface RefinedShard extends StoredShard {
  readonly gridKey: string;
}

/** The parts of a round in their order, with about where each starts and ends in its time. */
export const PHASES = {
  exploring: [0, 0.25],
  labelling: [0.25, 0.4],
  training: [0.4, 0.85],
  measuring: [0.85, 1],
} as const;

/** One round of active learning. The first has the number 1. */
export interface Round {
  readonly run: RunContext;
  readonly refine: RefineConfig;
  readonly number: number;
  /** The members as the round before has left them. */
  readonly members: readonly StoredMember[];
  /** What it may choose from, and how many labels it may spend. */
  readonly starts: readonly InitialCondition[];
  readonly count: number;
  /** What the earlier rounds have picked. */
  readonly earlier: readonly Snapshot[];
  /** Gives the function that hears how much of a phase is done. */
  during(phase: keyof typeof PHASES): (fraction: number) => void;
}

export interface Labelled {
  readonly picks: readonly Snapshot[];
  readonly shards: readonly RefinedShard[];
}

export function trainingSamples(shards: readonly StoredShard[]): number {
  return sum(shards, ({ split, samples }) => (split === 'train' ? samples : 0));
}
