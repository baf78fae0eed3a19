// The paper's dense network on 32×25×25: training it beside PyTorch, and what pruning saves.
//
// Training is one epoch on one thread, in processor time, from opening the shards to the last step.
// Ours is the whole of `trainModel`, so it also validates. The peer reads with h5py. A worker's first
// epoch also verifies checksums and measures the range of the states, and is given apart.
// One shard is linked under many names, so both read from the system's cache. Each keeps its best round.
import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { drawState, familySchema, openShards } from '@ektlab/datasets';
import { createGrid } from '@ektlab/grids';
import { createInelasticKernel, DEFAULT_PHYSICS } from '@ektlab/kernels';
import { encodeNetwork, inferenceSeconds, type Network } from '@ektlab/networks';
import { trainModel, type ModelOptions } from '@ektlab/surrogates';
import { writeShard } from '@ektlab/datasets/testing';
import { pruneByMagnitude } from '@ektlab/networks/testing';
import { startProcessorClock } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { measureApart } from './processes.js';
import { report } from './report.js';

const [PER_SHARD, SHARDS] = [128, 128];
const SAMPLES = PER_SHARD * SHARDS;
const PROJECTED = 4096;
const ROUNDS = 2;
const PRINTED = { hidden: [256], batchSize: 256 };

async function writeShards(folder: string): Promise<string[]> {
  const grid = createGrid({ shape: [32, 25, 25] });
  const [family, random] = [familySchema.parse({ kind: 'kurkela-zhu' }), createRandom(0)];
  const kernel = createInelasticKernel(grid);
  const samples = Array.from({ length: PER_SHARD }, (_, evolution) => {
    const f = drawState(family, grid, random);
    const rate = kernel.rate(f);
    return { f, elastic: rate, inelastic: rate, evolution, t: 0 };
  });
  const paths = Array.from({ length: SHARDS }, (_, k) => join(folder, `${k}.h5`));
  const header = { grid, physics: DEFAULT_PHYSICS, seed: 0, family: family.kind };
  await writeShard(paths[0], { ...header, split: 'train' }, samples, {});
  for (const path of paths.slice(1)) linkSync(paths[0], path);
  return paths;
}

async function train(
  paths: readonly string[],
  options: Pick<ModelOptions, 'hyperparameters' | 'epochs'>,
): Promise<{ seconds: number; network: Network }> {
  const clock = startProcessorClock();
  const [train, validation] = [await openShards(paths), await openShards(paths.slice(0, 1))];
  const task = { family: 'paper', target: 'inelastic', seed: 0, engine: 'onnx' } as const;
  const { model } = await trainModel({ ...task, ...options, train, validation });
  for (const shards of [train, validation]) shards.close();
  return { seconds: clock(), network: model.network };
}

async function reportPruning(dense: Network): Promise<void> {
  const [bytes, seconds] = [encodeNetwork(dense).length, await inferenceSeconds(dense, 1)];
  report('Unpruned: file', bytes / 1e6, 'MB');
  report('  prediction for one state (shortest)', 1000 * seconds, 'ms');
  for (const inStrips of [false, true]) {
    for (const sparsity of [0.8, 0.9, 0.95]) {
      const pruned = { ...dense, weights: dense.weights.slice() };
      pruneByMagnitude(pruned, sparsity, inStrips);
      const fewer = `${Math.round(1 / (1 - sparsity))} times fewer weights`;
      const label = `With ${fewer}${inStrips ? ', in strips' : ''}: file`;
      report(label, bytes / encodeNetwork(pruned).length, 'times as small');
      report('  prediction', seconds / (await inferenceSeconds(pruned, 1)), 'times as fast');
    }
  }
}

const folder = scratchFolder();
const paths = await writeShards(folder);
const { seconds, network } = await train(paths, { hyperparameters: PRINTED, epochs: 1 });
const peerArguments = [PRINTED.hidden, PRINTED.batchSize, ...paths];
let [ours, torch] = [Infinity, Infinity];
for (let round = 0; round < ROUNDS; round++) {
  ours = Math.min(ours, (await train(paths, { hyperparameters: PRINTED, epochs: 1 })).seconds);
  torch = Math.min(torch, measureApart('dense_training_peer.py', peerArguments));
}
report('A sample in an epoch of 20000→256→20000, shards included', (1000 * ours) / SAMPLES, 'ms');
report('  PyTorch with h5py', (1000 * torch) / SAMPLES, 'ms');
report('  against PyTorch', torch / ours, 'times as fast', { atLeast: 1 });
report("  in a worker's first epoch", (1000 * seconds) / SAMPLES, 'ms');

const hyperparameters = { hidden: [256], components: 64, displacement: 0.3 };
const some = paths.slice(0, PROJECTED / PER_SHARD);
const first = await train(some, { hyperparameters, epochs: 10 });
const later = await train(some, { hyperparameters, epochs: 10 });
report('In 64 components: a sample in an epoch', (1000 * later.seconds) / (10 * PROJECTED), 'ms');
report(
  "  projecting a sample, once for a worker's trials",
  (1000 * (first.seconds - later.seconds)) / PROJECTED,
  'ms',
);

await reportPruning(network);
