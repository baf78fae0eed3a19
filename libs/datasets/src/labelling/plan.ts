import { InputError } from '@ektlab/base';
import {
  createGrid,
  gridFromNodes,
  type Grid,
  type GridNodes,
  type GridOptions,
} from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { assertFamilyFits, FAMILY_TRAITS } from '../families/draw.js';
import type { Perturbations } from '../families/perturbation.js';
import { familySchema, type StateFamily } from '../families/schema.js';
import { MOST_SHARD_NODES, SPLITS, type Split } from '../shards/format.js';
import type { DataConfig } from './data-schema.js';

/** How states get their rates. */
export interface Labelling {
  /** The grid that samples are stored on. */
  readonly grid: GridNodes;
  /** A finer one to evaluate the solver on. */
  readonly labelGrid?: GridNodes;
  readonly physics: Physics;
  readonly events?: number;
  readonly seed: number;
}

/** How a shard's states are labelled, and what it says of them. */
export interface LabelledShard extends Labelling {
  /** What it calls the family of its samples: a kind, with a number if an earlier one has it too. */
  readonly name: string;
  readonly split: Split;
}

/** All that decides a shard's bytes, as plain JSON. */
export interface ShardPlan extends LabelledShard {
  readonly family: StateFamily;
  /** How many draws of this family and split lie in earlier shards. */
  readonly firstDraw: number;
  readonly samples: number;
  readonly perturbations: Perturbations & { readonly count: number };
  /** Absent for a family that is not evolved. */
  readonly evolution?: {
    readonly snapshots: number;
    readonly firstTime: number;
    readonly endTime: number;
    readonly events?: number;
    readonly tolerance?: number;
  };
}

/** What the data shares with the rest of an experiment. */
export interface DataDomain {
  readonly grid: GridOptions;
  readonly physics: Physics;
  /** The least and the most λ, if the data is to span a range. `physics` then has one of them. */
  readonly couplings?: readonly [number, number];
  readonly seed: number;
}

/** A label costs roughly in proportion to the nodes; this many take a few seconds. */
const LABELLED_NODES_PER_SHARD = 1_000_000;

/** The families that `data` names, or else the paper's for this grid. */
export function familiesOf(data: DataConfig, grid: Grid): StateFamily[] {
  const defaults =
    grid.symmetry === 'isotropic'
      ? [
          { kind: 'peak-and-dip', share: 1 },
          { kind: 'peaks', share: 2 },
          { kind: 'perturbed-thermal', share: 2 },
        ]
      : [{ kind: 'kurkela-zhu' }, { kind: 'thermal-gaussians' }];
  return data.families ?? defaults.map((family) => familySchema.parse(family));
}

/** The counts that an experiment on this grid gets unless it gives its own. */
export function defaultCountsOn(grid: Grid): { snapshots: number; perturbations: number } {
  return grid.symmetry === 'isotropic'
    ? { snapshots: 30, perturbations: 5 }
    : { snapshots: 12, perturbations: 3 };
}

function labelGridOf(data: DataConfig, options: GridOptions, grid: Grid): Grid | undefined {
  if (data.labelGrid === undefined) return undefined;
  const fine = createGrid({ ...options, shape: String(data.labelGrid).split('x').map(Number) });
  if (fine.symmetry !== grid.symmetry || fine.shape.some((n, axis) => n < grid.shape[axis])) {
    throw new InputError(
      `data.labelGrid is ${data.labelGrid}, and the grid is ${options.shape.join('x')}. ` +
        'Give it the same axes, with at least as many nodes on each.',
    );
  }
  return fine.size > grid.size ? fine : undefined;
}

/** How an experiment labels its states, for `labelStates`. */
export function labellingOf(data: DataConfig, domain: DataDomain): Labelling {
  const { physics, seed } = domain;
  const grid = createGrid(domain.grid);
  const labelGrid = labelGridOf(data, domain.grid, grid);
  return {
    grid: grid.nodes,
    ...(labelGrid && { labelGrid: labelGrid.nodes }),
    physics,
    ...(data.events && { events: data.events }),
    seed,
  };
}

/** Each family's samples in each split. They add up to `data.samples`. */
function apportion(data: DataConfig, families: readonly StateFamily[]): Record<Split, number>[] {
  const total = families.reduce((sum, { share }) => sum + share, 0);
  let shareSoFar = 0;
  let given = 0;
  return families.map(({ kind, share }) => {
    shareSoFar += share;
    const samples = Math.round((data.samples * shareSoFar) / total) - given;
    given += samples;
    if (samples < 2) {
      throw new InputError(
        `data.samples is ${data.samples}, which leaves ${samples} for the family ${kind}. ` +
          'Raise it, or that share, so that the family has two or more.',
      );
    }
    const validation = Math.min(
      Math.max(Math.round(samples * data.validationShare), 1),
      samples - 1,
    );
    return { train: samples - validation, validation };
  });
}

function samplesPerShard(wanted: number, perDraw: number, grid: Grid): number {
  const most = Math.floor(MOST_SHARD_NODES / grid.size);
  if (perDraw > most) {
    throw new InputError(
      `An evolution gives ${perDraw} samples, and a shard on this grid holds at most ${most}. ` +
        'Lower data.snapshots or data.perturbations.count.',
    );
  }
  return perDraw * Math.max(Math.floor(Math.min(wanted, most) / perDraw), 1);
}

/**
 * Splits the work into shards, each of one family and one split. Every (family, split) is its own
 * sequence of draws, cut at fixed places, so more samples change only the last shard of each.
 */
export function planShards(data: DataConfig, domain: DataDomain): ShardPlan[] {
  const grid = createGrid(domain.grid);
  const labelling = labellingOf(data, domain);
  const usual = defaultCountsOn(grid);
  const { snapshots = usual.snapshots, firstTime, endTime, evolutionEvents } = data;
  const evolution = {
    snapshots,
    firstTime,
    endTime,
    ...(evolutionEvents && { events: evolutionEvents }),
    ...(data.evolutionTolerance && { tolerance: data.evolutionTolerance }),
  };
  const perturbations = {
    ...data.perturbations,
    count: data.perturbations.count ?? usual.perturbations,
  };
  const affordable =
    LABELLED_NODES_PER_SHARD / gridFromNodes(labelling.labelGrid ?? grid.nodes).size;
  const wanted = data.shardSamples ?? Math.min(Math.max(affordable, 8), 4000);

  const families = familiesOf(data, grid);
  const counts = apportion(data, families);
  return families.flatMap((family, index) => {
    assertFamilyFits(family, grid);
    const { evolved } = FAMILY_TRAITS[family.kind];
    const perDraw = evolved ? snapshots * (1 + perturbations.count) : 1;
    const perShard = samplesPerShard(wanted, perDraw, grid);
    const earlier = families.slice(0, index).filter(({ kind }) => kind === family.kind).length;
    return SPLITS.flatMap((split) =>
      Array.from({ length: Math.ceil(counts[index][split] / perShard) }, (_, shard) => ({
        ...labelling,
        name: earlier > 0 ? `${family.kind}-${earlier + 1}` : family.kind,
        // A share decides how many shards there are, not what is in them.
        family: { ...family, share: 1 },
        split,
        firstDraw: (shard * perShard) / perDraw,
        samples: Math.min(perShard, counts[index][split] - shard * perShard),
        perturbations,
        ...(evolved && { evolution }),
      })),
    );
  });
}
