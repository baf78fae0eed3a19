// A closure first learns the rates of single cells. It then goes on with those and with the errors
// of whole evolutions together, as rates that fit well still add up to a drift.
import { createRandom, InputError, shuffled } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { fitNetwork, hyperparametersSchema } from '@ektlab/networks';
import type { Network, RowSource, TrainingOptions } from '@ektlab/networks';
import type { CellRange } from '../../../family/model.js';
import { fitModel, hyperparametersOf, specOf } from '../../../family/training.js';
import type { TrainedModel, Training } from '../../../family/training.js';
import { fitNeighbourhood } from '../../../state/neighbourhood.js';
import { spanOfRanges } from '../../../state/training-range.js';
import { CLOSURE_SHAPE, fastestRate, type LinearRates } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { rangeOfCells } from '../cell/range.js';
import { allCells, readCells, type ClosureData } from '../data/shard.js';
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
/** Of this many large cells, one is taken rough as well. */
const LARGE_PER_ROUGH = 3;
/** How far from its data a closure may be used, over the distance of the data's rim. */
const REACH = 2;

function trainingRows(linear: LinearRates, data: ClosureData, seed: number): RowSource {
  const core = new ClosureCore({ plasma: GLUON_PLASMA, linear });
  const random = createRandom(seed, 'rows');
  const rate = fastestRate({ plasma: GLUON_PLASMA, linear });
  const snapshots = data.evolutions.flatMap(({ start, cells: own }) =>
    own.map((cell) => coarsened(cell, start.fan.azimuths, ROW_RAYS)),
  );
  const copies = [...snapshots, ...data.cells].flatMap((cell, at) => {
    const [smooth, rough] = [undefined, rate].map((each) => ({ cell, rough: each }));
    // Small cells are cheap, so each is taken twice in both forms.
    if (cell.rays.share.length < ROW_RAYS / 3) return [smooth, rough, smooth, rough];
    return at % LARGE_PER_ROUGH === 0 ? [smooth, rough] : [smooth];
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

function rangeOfData(linear: LinearRates, data: ClosureData): CellRange {
  const core = new ClosureCore({ plasma: GLUON_PLASMA, linear });
  const described = allCells(data).flatMap((cell) => {
    core.setRays(cell.rays);
    return core.load(cell.moments) ? [core.describe()] : [];
  });
  return rangeOfCells(described);
}

async function firstPart(
  options: Pick<TrainingOptions, 'spec' | 'rows' | 'grouping' | 'seed' | 'engine' | 'signal'>,
): Promise<Network> {
  const { steps, epochs, ...settings } = FIRST_PART;
  let epoch = 0;
  const { network } = await fitNetwork({
    ...options,
    hyperparameters: hyperparametersSchema.parse(settings),
    epochs: Math.min(Math.ceil((steps * settings.batchSize) / options.rows.count), epochs),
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
  const { physics, grid, nodes } = data.theory;
  const [{ linear }] = nodes;
  const theory = { plasma: GLUON_PLASMA, lambda: physics.lambda, linear };
  const spec = specOf(options, CLOSURE_SHAPE);
  const rows = trainingRows(linear, data, seed);
  const shared = { spec, rows, grouping: GROUPING, seed, engine, signal };
  const first = initial?.network ?? (await firstPart(shared));

  const size = Math.min(EVOLUTIONS_PER_STEP, axial.length);
  const rays = Math.max(...axial.map(({ start }) => start.fan.w.length));
  const adjoint = await createEvolutionGradient(linear, spec, { size, rays, engine });
  const weight = EVOLUTION_WEIGHT * hyperparametersOf(options).batchSize;
  const seen = data.evolutions.slice(0, heldOut.length);
  const profiles = data.evolutions.flatMap((each) => each.profiles ?? []);
  const isSurveyed = data.evolutions.every((each) => each.profiles);
  return fitModel(options, {
    ...shared,
    initial: first,
    async furtherGradient(candidate, step) {
      const chosen = shuffled(axial, createRandom(seed, 'evolutions', step)).slice(0, size);
      return (await adjoint.of(candidate, chosen)).map((slope) => weight * slope);
    },
    validate: async (candidate) => evolutionLoss({ ...theory, network: candidate }, heldOut),
    measureOnTraining: async (candidate) => evolutionLoss({ ...theory, network: candidate }, seen),
    describe: () => ({
      physics,
      grid,
      range: spanOfRanges(data.evolutions.map(({ range }) => range)),
      neighbourhood: isSurveyed ? fitNeighbourhood(profiles, REACH) : undefined,
      details: { linear, cells: rangeOfData(linear, data) },
    }),
  }).finally(adjoint.close);
}
