// A closure first learns the rates of single cells. It then goes on with those and with the errors
// of whole evolutions together, as rates that fit well still add up to a drift.
import { createRandom, InputError, shuffled } from '@ektlab/base';
import { fitNetwork, hyperparametersSchema } from '@ektlab/networks';
import type { Network, RowSource, TrainingOptions } from '@ektlab/networks';
import type { Model } from '../../../family/model.js';
import { fitModel, hyperparametersOf, specOf } from '../../../family/training.js';
import type { TrainedModel, Training } from '../../../family/training.js';
import { fitNeighbourhood } from '../../../state/neighbourhood.js';
import { spanOfRanges } from '../../../state/training-range.js';
import { CLOSURE_SHAPE, fastestRate, type LinearRates } from '../cell/closure.js';
import { createClosureCore } from '../cell/core.js';
import type { ClosureDetails } from '../cell/model.js';
import { rangeOfCells } from '../cell/range.js';
import { readCells, type ClosureData } from '../data/shard.js';
import { createEvolutionGradient } from './adjoint.js';
import { GROUPING, ROW_RAYS } from './loss.js';
import { rowsOf } from './rows.js';
import { sampleOf, type Sample } from './samples.js';
import { evolutionLoss } from './score.js';
import { coarsened } from './coarsening.js';

/** The first part takes about this many steps, however much data there is, and at most these epochs. */
const FIRST_PART = { steps: 5000, epochs: 40, learningRate: 8e-3, batchSize: 8 };
/** The evolutions in a step of the second part, and the weight of their loss for each row of a batch. */
const EVOLUTIONS_PER_STEP = 12;
const EVOLUTION_WEIGHT = 0.01;
/** Small cells are cheap, and are taken twice as they are and twice rough. Every third large one is rough too. */
const COPIES = { small: 2, largePerRough: 3 };

/** How far from its data a closure may be used, over the distance of the data's rim. */
const REACH = 2;

function trainingRows(
  linear: LinearRates,
  { evolutions, cells }: ClosureData,
  seed: number,
): RowSource {
  const core = createClosureCore({ linear });
  const random = createRandom(seed, 'rows');
  const rate = fastestRate(linear);
  const snapshots = evolutions.flatMap(({ start, cells: own }) =>
    own.map((cell) => coarsened(cell, start.fan.azimuths, ROW_RAYS)),
  );
  const all = [...snapshots, ...cells];
  const copies = all.flatMap((cell, at) => {
    const isSmall = cell.rays.share.length < ROW_RAYS / 3;
    const kinds = isSmall || at % COPIES.largePerRough === 0 ? [undefined, rate] : [undefined];
    return Array.from({ length: isSmall ? COPIES.small : 1 }, () =>
      kinds.map((rough) => ({ cell, rough })),
    ).flat();
  });
  function* samples(): Generator<Sample> {
    for (const { cell, rough } of shuffled(copies, random)) {
      const sample = sampleOf(core, cell, random, rough);
      if (sample) yield sample;
    }
  }
  const rows = rowsOf(linear, samples());
  return { count: rows.targets.length / GROUPING.targets, chunks: 1, read: () => rows };
}

/** What the data spans: as states f, and as cells. */
function extentOf(
  linear: LinearRates,
  { evolutions, cells }: ClosureData,
): Pick<Model, 'range' | 'neighbourhood' | 'details'> {
  const core = createClosureCore({ linear });
  const described = [...evolutions.flatMap((each) => each.cells), ...cells].flatMap((cell) => {
    core.setRays(cell.rays);
    return core.load(cell.moments) ? [core.describe()] : [];
  });
  const profiles = evolutions.flatMap((each) => each.profiles ?? []);
  const isSurveyed = evolutions.every((each) => each.profiles);
  return {
    range: spanOfRanges(evolutions.map(({ range }) => range)),
    neighbourhood: isSurveyed ? fitNeighbourhood(profiles, REACH) : undefined,
    details: { linear, cells: rangeOfCells(described) } satisfies ClosureDetails,
  };
}

async function firstPart(
  options: Pick<TrainingOptions, 'spec' | 'rows' | 'grouping' | 'seed' | 'engine' | 'signal'>,
): Promise<Network> {
  const { steps, epochs, ...settings } = FIRST_PART;
  const hyperparameters = hyperparametersSchema.parse(settings);
  let epoch = 0;
  const { network } = await fitNetwork({
    ...options,
    hyperparameters,
    epochs: Math.min(Math.ceil((steps * hyperparameters.batchSize) / options.rows.count), epochs),
    // The last weights are the ones to go on from.
    validate: async () => 1 / ++epoch,
  });
  return network;
}

/** Keeps the weights whose held-out evolutions are best. */
export async function trainClosure(options: Training<readonly string[]>): Promise<TrainedModel> {
  const { initial, seed, engine, signal } = options;
  const data = await readCells(options.train);
  const heldOut = (await readCells(options.validation)).evolutions;
  const axial = data.evolutions.filter(({ start }) => start.fan.azimuths === 1);
  if (!data.theory || heldOut.length === 0 || axial.length === 0) {
    throw new InputError('The shards of this closure are incomplete. Run its experiment again.');
  }
  const { physics, grid, linear } = data.theory;
  const spec = specOf(options, CLOSURE_SHAPE);
  const shared = {
    spec,
    rows: trainingRows(linear, data, seed),
    grouping: GROUPING,
    seed,
    engine,
    signal,
  };
  const first = initial?.network ?? (await firstPart(shared));

  const size = Math.min(EVOLUTIONS_PER_STEP, axial.length);
  const rays = Math.max(...axial.map(({ start }) => start.fan.w.length));
  const adjoint = await createEvolutionGradient(linear, spec, { size, rays, engine });
  const weight = EVOLUTION_WEIGHT * hyperparametersOf(options).batchSize;
  const seen = data.evolutions.slice(0, heldOut.length);
  return fitModel(options, {
    ...shared,
    initial: first,
    async furtherGradient(candidate, step) {
      const chosen = shuffled(axial, createRandom(seed, 'evolutions', step)).slice(0, size);
      return (await adjoint.of(candidate, chosen)).map((slope) => weight * slope);
    },
    validate: async (candidate) => evolutionLoss({ linear, network: candidate }, heldOut),
    measureOnTraining: async (candidate) => evolutionLoss({ linear, network: candidate }, seen),
    describe: () => ({ physics, grid, ...extentOf(linear, data) }),
  }).finally(adjoint.close);
}
