import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@ektlab/io/testing';
import { createSolver, DEFAULT_PHYSICS } from '@ektlab/kernels';
import { describe, expect, it, vi } from 'vitest';
import { previewShard } from '../testing/preview-shard.js';
import { dataSchema } from './data-schema.js';
import { generateShard } from './generate.js';
import { labelStates } from './label-states.js';
import { labellingOf, planShards, type ShardPlan } from './plan.js';
import type { Trajectory } from './snapshots.js';
import * as grids from '@ektlab/grids';

const domain = (shape: number[], seed = 0) => ({
  grid: { shape },
  physics: DEFAULT_PHYSICS,
  seed,
});
const plan = (data: object, shape: number[], seed = 0) =>
  planShards(dataSchema.parse(data), domain(shape, seed));

/** Relaxation at unit rate, on a grid that shrinks under expansion. */
const trajectory: Trajectory = async ({ grid }, f0, { times, expansion }) => {
  const thermal = grids.equilibriumOf(grid, f0);
  return times.map((t) => ({
    t,
    grid: expansion ? grids.scaleGrid(grid, Math.cbrt(times[0] / t)) : grid,
    f: f0.map((value, node) => thermal[node] + Math.exp(times[0] - t) * (value - thermal[node])),
  }));
};

async function generated(shard: ShardPlan, follow = trajectory) {
  const path = join(scratchFolder(), 'shard.h5');
  await generateShard(shard, path, follow);
  return { bytes: readFileSync(path), ...(await previewShard(path, Infinity)) };
}

describe('generating shards', () => {
  it("gives the planned samples at T = 1 with the solver's rates, and no evolution twice", async () => {
    const data = { samples: 130, snapshots: 4, perturbations: { count: 2 }, shardSamples: 24 };
    const owners = new Map<string, ShardPlan>();
    const states = new Set<string>();
    const solver = await createSolver({
      grid: grids.createGrid({ shape: [16] }),
      purpose: 'evolution',
    });
    for (const shard of plan(data, [16])) {
      const { grid, samples, family, split } = await generated(shard);
      expect([family, split, samples.length]).toEqual([shard.name, shard.split, shard.samples]);
      for (const { f, evolution } of samples) {
        expect(grids.gridTemperature(grid, f)).toBeCloseTo(1, 9);
        expect(owners.get(`${family}/${evolution}`) ?? shard).toBe(shard);
        owners.set(`${family}/${evolution}`, shard);
        states.add(f.join());
      }
      const rates = await solver.evaluate(samples[0].f);
      for (const kernel of ['elastic', 'inelastic'] as const) {
        const [stored, fresh] = [samples[0], rates].map((x) => grids.moments(grid, x[kernel]).p2);
        expect(stored / fresh).toBeCloseTo(1, 5);
      }
    }
    await solver.close();
    expect(states.size).toBe(130);
  });

  it('gives the same bytes for the same plan, and others for another seed', async () => {
    const data = { samples: 5, families: [{ kind: 'kurkela-zhu' }], snapshots: 2, events: 500 };
    const [first, again, other] = await Promise.all(
      [0, 0, 1].map((seed) =>
        generated(JSON.parse(JSON.stringify(plan(data, [8, 5, 5], seed)[0]))),
      ),
    );
    expect(first.bytes.equals(again.bytes)).toBe(true);
    expect(other.samples[0].f).not.toEqual(first.samples[0].f);
  });

  it('follows an expanding family on an axial grid, and stores it in 3D at T = 1', async () => {
    const families = [{ kind: 'expanding-kurkela-zhu', startTime: [0.5, 0.5], expansion: 100 }];
    const [shard] = plan({ samples: 6, families, events: 500 }, [12, 7, 5]);
    const follow = vi.fn(trajectory);
    const { grid, samples } = await generated(shard, follow);
    const [[kernel, , { times, expansion }]] = follow.mock.calls;
    expect([kernel.grid.shape, expansion, times[0]]).toEqual([[12, 7, 1], 'bjorken', 0.5]);
    expect(times[4] / times[3]).toBeCloseTo(100 ** (1 / 4), 10);
    expect(samples.map(({ t }) => t)).toEqual(times);
    // Only a state whose momenta were rescaled, not its amplitude, is thermal at the end.
    expect(samples[4].f[0] * Math.expm1(grid.p[0])).toBeCloseTo(1, 3);
  });
});

describe('labelling given states', () => {
  const data = dataSchema.parse({ labelGrid: '12x9x8', events: 2000 });
  const given = { ...labellingOf(data, domain([8, 5, 5])), name: 'mine', split: 'train' } as const;

  it('on a finer grid maps equilibrium of any temperature to zero, and conserves number', async () => {
    const path = join(scratchFolder(), 'shard.h5');
    const hot = grids.createGrid({ shape: [20], temperature: 2 });
    const states = [
      { grid: hot, f: grids.thermalState(hot, 2.5) },
      { grid: hot, f: grids.sampleOnGrid(hot, (p) => Math.exp((-p * p) / 30)), evolution: 5, t: 2 },
    ];
    await labelStates(states, given, path);
    const { grid, samples } = await previewShard(path, 2);
    const [thermal, other] = samples;
    const largest = (values: Float64Array) => Math.max(...values.map(Math.abs));
    expect(largest(grids.thermalState(grid, 1).map((x, node) => x - thermal.f[node]))).toBeLessThan(
      1e-11,
    );
    expect(largest(thermal.elastic) / largest(other.elastic)).toBeLessThan(1e-4);
    expect(largest(thermal.inelastic) / largest(other.inelastic)).toBeLessThan(1e-4);
    const { number } = grids.moments(grid, other.elastic);
    expect(Math.abs(number) / grids.moments(grid, other.elastic.map(Math.abs)).number).toBeLessThan(
      1e-6,
    );
    expect(other).toMatchObject({ evolution: 5, t: 2 });
  });

  it('refuses a bad state by its place in the list', async () => {
    const states = [{ f: new Float64Array(200).fill(1) }, { f: new Float64Array(200).fill(-1) }];
    await expect(labelStates(states, given, 'unused.h5')).rejects.toThrow('State 1 gives f = -1');
  });
});

it('blends snapshots, and so stays within their span', async () => {
  const perturbations = { count: 1, blended: 1 };
  const data = { samples: 10, snapshots: 4, perturbations, families: [{ kind: 'peaks' }] };
  const { grid, samples } = await generated(plan(data, [16])[0]);
  // Every snapshot of this one trajectory is thermal + c × (its start − thermal).
  const thermal = grids.thermalState(grid, 1);
  const factors = samples.map(({ f }) => {
    const [c, ...others] = [3, 8, 12].map(
      (i) => (f[i] - thermal[i]) / (samples[0].f[i] - thermal[i]),
    );
    for (const other of others) expect(other).toBeCloseTo(c, 6);
    return c;
  });
  expect(new Set(factors.map((c) => c.toFixed(9))).size).toBe(8);
});
