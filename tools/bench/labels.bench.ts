// The cheapest label that gives the same network, for the elastic kernel on 32×25×25.
//
// The same states are labelled with ever more events, and a network in principal components is
// trained on each set. Its loss is taken against precise labels of other states. The states are
// Kurkela-Zhu states mixed with the thermal one, so that none needs an evolution.
// Times are processor times on one thread, for both kernels of a label.
import { createRandom } from '@ektlab/base';
import { drawState, familySchema } from '@ektlab/datasets';
import { createGrid, thermalState } from '@ektlab/grids';
import { createSolver, DEFAULT_PHYSICS, type LabelledStates } from '@ektlab/kernels';
import { trainModel, type ModelOptions } from '@ektlab/surrogates';
import { squaredRateNorm } from '@ektlab/surrogates/testing';
import { startProcessorClock } from '../clock.js';
import { report } from './report.js';

const [TRAINED, HELD_OUT] = [480, 24];
const EVENTS = [1024, 4096, 16_384, 65_536];
const PRECISE = 1_048_576;
const HYPERPARAMETERS: ModelOptions['hyperparameters'] = {
  components: 96,
  loss: 'relative',
  anchored: true,
  hidden: [128, 128],
  batchSize: 16,
  learningRate: 3e-3,
};

const grid = createGrid({ shape: [32, 25, 25] });

function drawStates(count: number, purpose: string): Float64Array[] {
  const family = familySchema.parse({ kind: 'kurkela-zhu', squeeze: [1, 2.5], momentum: [2.5, 4] });
  const random = createRandom(purpose);
  const thermal = thermalState(grid, 1);
  return Array.from({ length: count }, () => {
    const share = random.uniform(0.2, 1);
    return drawState(family, grid, random).map(
      (f, node) => share * f + (1 - share) * thermal[node],
    );
  });
}

async function label(
  states: readonly Float64Array[],
  events: number,
): Promise<LabelledStates & { seconds: number }> {
  const solver = await createSolver({
    grid,
    events,
    seed: events,
    workers: 1,
    purpose: 'evolution',
  });
  const clock = startProcessorClock();
  const labelled: ReturnType<LabelledStates['read']> = [];
  for (const f of states) {
    await solver.resample?.(f);
    labelled.push({ f, ...(await solver.evaluate(f)) });
  }
  const seconds = clock();
  await solver.close();
  return {
    grid,
    physics: DEFAULT_PHYSICS,
    count: states.length,
    read: (from, to) => labelled.slice(from, to),
    seconds: seconds / states.length,
  };
}

const [states, heldOut] = [drawStates(TRAINED, 'train'), drawStates(HELD_OUT, 'held out')];
const validation = await label(heldOut, PRECISE);

for (const events of EVENTS) {
  const train = await label(states, events);
  const noisy = await label(heldOut, events);
  const noises = validation.read(0, HELD_OUT).map(({ elastic }, k) => {
    const [{ elastic: rough }] = noisy.read(k, k + 1);
    return squaredRateNorm(grid, rough, elastic) / squaredRateNorm(grid, elastic);
  });
  const { validationLoss } = await trainModel({
    family: 'paper',
    target: 'elastic',
    train,
    validation,
    hyperparameters: HYPERPARAMETERS,
    epochs: 200,
    seed: 0,
  });
  const noise = Math.sqrt(noises.reduce((sum, each) => sum + each, 0) / HELD_OUT);
  report(`A label of ${events} events`, 1000 * train.seconds, 'ms');
  report('  its relative error over the nodes', 100 * noise, '%');
  report('  that of the network', 100 * Math.sqrt(validationLoss), '%');
}
