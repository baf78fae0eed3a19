// On a wide grid, rows are read from the shards into arrays that the next read overwrites.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { drawState, familySchema, openShards } from '@ektlab/datasets';
import { writeShard } from '@ektlab/datasets/testing';
import { createGrid, thermalState } from '@ektlab/grids';
import { DEFAULT_PHYSICS as physics } from '@ektlab/kernels';
import { expect, it, onTestFinished } from 'vitest';
import { trainingRows } from '../../grid-network/training-rows.js';
import { trainModel } from '../../member/train-model.js';
import { denseEncoding } from './encoding.js';

it('trains on wide shards as on the same states in memory, and again', async () => {
  const grid = createGrid({ shape: [28, 25, 24] });
  const [family, random] = [familySchema.parse({ kind: 'kurkela-zhu' }), createRandom(0)];
  const thermal = thermalState(grid, 1);
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-wide-'));
  const paths = [0, 1].map((k) => join(folder, `${k}.h5`));
  for (const path of paths) {
    const samples = [0, 1, 2].map((evolution) => {
      const f = drawState(family, grid, random);
      const rate = f.map((value, node) => thermal[node] - value);
      return { f, elastic: rate, inelastic: rate, evolution, t: 0 };
    });
    await writeShard(path, { grid, physics, seed: 0, family: 'own', split: 'train' }, samples, {});
  }
  const shards = await openShards(paths);
  onTestFinished(() => (shards.close(), rmSync(folder, { recursive: true })));

  const fit = (train) =>
    trainModel({
      ...{ family: 'paper', target: 'elastic', train, validation: shards, epochs: 3, seed: 0 },
      hyperparameters: { hidden: [8], batchSize: 4 },
    });
  const given = await fit({ grid, physics, count: shards.count, read: shards.read });
  const [first, second] = [await fit(shards), await fit(shards)];
  for (const [k, { trainLoss }] of given.records.entries()) {
    expect(first.records[k].trainLoss / trainLoss).toBeCloseTo(1, 4);
  }
  expect(second.model).toEqual(first.model);
  expect(second.model.range.leastPressure[0]).toBeCloseTo(given.model.range.leastPressure[0], 6);
  expect(second.model.range.leastPressure[0]).toBeLessThan(0.3);

  // This read takes states from both sets, which share their arrays.
  const dataset = {
    encoding: denseEncoding,
    target: 'elastic',
    modelGrid: grid,
    sets: [shards, shards],
  };
  const rows = trainingRows(dataset);
  const together = structuredClone(rows.read(4, 1, 4));
  for (const k of [0, 1, 2, 3]) {
    for (const part of ['inputs', 'targets']) {
      const alone = rows.read(4 + k, 1)[part];
      expect(alone.every((x, at) => x === together[part][k * grid.size + at])).toBe(true);
    }
  }
  expect(rows.chunks).toBe(12);
  expect(rows.range()).toEqual(first.model.range);
});
