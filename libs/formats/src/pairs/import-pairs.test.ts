import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dot, mapValues } from '@ektlab/base';
import { previewShard } from '@ektlab/datasets/testing';
import {
  createGrid,
  equilibriumOf,
  gridTemperature,
  mapState,
  thermalState,
  xiOf,
} from '@ektlab/grids';
import { writeHdf5 } from '@ektlab/io';
import { scratchFolder } from '@ektlab/io/testing';
import { createSolver, DEFAULT_PHYSICS } from '@ektlab/kernels';
import { describe, expect, it } from 'vitest';
import { permuted } from '../testing/permuted.js';
import { importPairs } from './import-pairs.js';

const own = createGrid({ shape: [96], pmin: 0.005, pmax: 50 });
const grid = createGrid({ shape: [64] });
const COUNT = 20;

/** Pairs of the relaxation-time kernels T (f_eq − f) and twice that, at temperatures near 1 to 3. */
function pairs(count = COUNT) {
  const rows = Array.from({ length: count }, (_, row) => {
    const f = thermalState(own, 1 + (2 * row) / count).map((value) => 0.5 * value);
    const relaxed = equilibriumOf(own, f);
    return { f, rate: f.map((value, i) => gridTemperature(own, f) * (relaxed[i] - value)) };
  });
  const column = (pick) => ({
    data: Float64Array.from(rows.flatMap((row) => [...pick(row)])),
    shape: [count, own.size],
  });
  return {
    p: { data: own.p },
    evolution: { data: Float64Array.from(rows, (_, row) => 100 + (row % 10)) },
    f: column(({ f }) => f),
    dfdt_elastic: column(({ rate }) => rate),
    dfdt_inelastic: column(({ rate }) => rate.map((x) => 2 * x)),
  };
}
const GOOD = pairs();

async function imported(changes = {}, attributes = {}, target = grid) {
  const folder = scratchFolder();
  const datasets = Object.entries({ ...GOOD, ...changes }).filter(([, dataset]) => dataset);
  await writeHdf5(join(folder, 'mine.h5'), { attributes, datasets: Object.fromEntries(datasets) });
  const options = { grid: target, physics: DEFAULT_PHYSICS, validationShare: 0.2, seed: 0 };
  return importPairs(join(folder, 'mine.h5'), join(folder, 'shards'), options).catch((error) => {
    expect(existsSync(join(folder, 'shards'))).toBe(false);
    throw error;
  });
}

describe("a user's pairs", () => {
  it('come to unit temperature with their rates, split by evolution', async () => {
    const { shards, warnings } = await imported({}, { lambda: 10, screening: 'ISOHTL' });
    expect(warnings).toEqual([]);
    expect(shards).toMatchObject([
      { split: 'train', samples: 16 },
      { split: 'validation', samples: 4 },
    ]);
    const [train, validation] = await Promise.all(
      shards.map(({ path }) => previewShard(path, COUNT)),
    );
    const trained = new Set(train.samples.map(({ evolution }) => evolution));
    expect(validation.samples.filter(({ evolution }) => trained.has(evolution))).toEqual([]);

    const thermal = thermalState(grid, 1);
    for (const { f, elastic, inelastic } of [...train.samples, ...validation.samples]) {
      expect(gridTemperature(grid, f)).toBeCloseTo(1, 10);
      f.forEach((value, i) => {
        expect(Math.abs(elastic[i] - (thermal[i] - value)) / value).toBeLessThan(0.01);
        expect(inelastic[i]).toBe(2 * elastic[i]);
      });
    }
  });

  it.each([COUNT, own.size])(
    'give the same shards in column-major order, with %i samples',
    async (count) => {
      const rowMajor = pairs(count);
      const columnMajor = ['f', 'dfdt_elastic', 'dfdt_inelastic'].map((name) => [
        name,
        permuted(rowMajor[name].data, rowMajor[name].shape, [1, 0]),
      ]);
      const bytesOf = ({ shards }) => shards.map(({ path }) => readFileSync(path, 'base64'));
      const found = await imported({ ...rowMajor, ...Object.fromEntries(columnMajor) });
      expect(bytesOf(found)).toEqual(bytesOf(await imported(rowMajor)));
      expect(found.warnings.join().includes('read as [p, sample]')).toBe(count === own.size);
    },
  );

  it('that do not cover the grid are reported', async () => {
    const { warnings } = await imported({}, {}, createGrid({ shape: [64], pmax: 25 }));
    expect(warnings).toEqual([
      expect.stringMatching(/^\d of 20 samples in .*mine.h5 do not cover/),
    ]);
  });

  it('that leave a notable part of the grid without rates are refused', async () => {
    // The same occupancies at momenta from 4 to 50: nothing is known of the soft gluons.
    const p = { data: own.p.map((_, i) => 4 + (46 * i) / (own.size - 1)) };
    await expect(imported({ p })).rejects.toThrow(
      /^Sample \d+ of .*mine.h5 .* of its energy would have no rates. Extend the file/,
    );
  });

  it.each([
    ['by their times', 5, (row) => 10 * (row % 5) + row / 1000],
    ['as neighbours, if the times do not tell', 4, (row) => row / 1000],
  ])('with no "evolution" keep each trajectory in one split, %s', async (_, length, timeOf) => {
    const t = { data: new Float64Array(100).map((_, row) => timeOf(row)) };
    const { shards } = await imported({ ...pairs(100), evolution: undefined, t });
    const [train, validation] = await Promise.all(
      shards.map(async ({ path }) => {
        const rows = (await previewShard(path, 100)).samples.map(({ t }) => 1000 * (t % 10));
        return rows.map((row) => Math.floor(Math.round(row) / length));
      }),
    );
    expect(validation).toHaveLength(20);
    expect(validation.filter((trajectory) => train.includes(trajectory))).toEqual([]);
  });

  const changed = (name, change) => ({ [name]: { ...GOOD[name], data: change(GOOD[name].data) } });

  it.each([
    ['no kernel', { dfdt_inelastic: undefined }, 'no dataset "dfdt_inelastic"'],
    ['no momenta', { p: undefined }, 'no dataset "p"'],
    [
      'unlike shapes',
      { f: { ...GOOD.f, shape: [96, COUNT] } },
      'have the shapes (96, 20), (20, 96)',
    ],
    ['too few momenta', changed('p', (p) => p.slice(1)), 'call for (N, 95)'],
    ['falling momenta', changed('p', (p) => p.toReversed()), 'mine.h5: Node 1 in p'],
    ['a negative f', changed('f', (f) => f.with(19 * 96, -1)), /Sample 19 .* f = -1 at p = 0.005/],
    ['a NaN', changed('dfdt_elastic', (x) => x.with(100, NaN)), /Sample 1 .* dfdt_elastic = NaN/],
    ["the paper's sign", changed('dfdt_elastic', (x) => x.map((y) => -y)), 'Change its sign'],
    ['one evolution', changed('evolution', (ids) => ids.map(() => 1)), 'at least two evolutions'],
    ['too few times', { t: { data: Float64Array.of(1, 2) } }, 'each of the 20 samples'],
    [
      'azimuths in degrees',
      {
        cos_theta: { data: Float64Array.of(-1, 0, 1) },
        phi: { data: Float64Array.of(0, 120, 240) },
      },
      'phi[1] is 120',
    ],
  ])('with %s are refused before anything is written', async (_, changes, message) => {
    const attempt = imported(changes);
    await expect(attempt).rejects.toThrow(message);
    await expect(attempt).rejects.toHaveProperty('name', 'InputError');
  });

  it('for another coupling are refused', async () => {
    await expect(imported({}, { lambda: 5 })).rejects.toThrow(
      'lambda = 5, but the experiment has 10',
    );
  });
});

describe("a user's pairs with quarks", () => {
  const [from, to] = [
    createGrid({ shape: [96], pmin: 0.005, pmax: 50, nf: 3 }),
    createGrid({ shape: [64], nf: 3 }),
  ];
  // Every other one has no quarks. The kernels are those of `pairs`.
  const states = Array.from({ length: COUNT }, (_, row) =>
    mapState(from, thermalState(from, 1.5 + row / COUNT), ({ name }, f) =>
      name === 'gluon' ? f : (row % 2) * 0.5 * f,
    ),
  );
  const rates = states.map((f) =>
    equilibriumOf(from, f).map((relaxed, i) => gridTemperature(from, f) * (relaxed - f[i])),
  );
  const datasetsOf = (columns) =>
    Object.fromEntries(
      Object.entries<Float64Array[]>(columns).flatMap(([name, rows]) =>
        [name, `${name}_q`].map((key, at) => {
          const values = rows.flatMap((row) => [...row.subarray(96 * at, 96 * (at + 1))]);
          return [key, { data: Float64Array.from(values), shape: [COUNT, 96] }];
        }),
      ),
    );
  const datasets = datasetsOf({ f: states, dfdt_elastic: rates, dfdt_inelastic: rates });

  it("are taken with the solver's rates for dense gluons, whose elastic part lowers the entropy", async () => {
    const dense = states[0].map((f) => 3 * f);
    const solver = await createSolver({ grid: from, workers: 1 });
    const { elastic, inelastic } = await solver.evaluate(dense);
    await solver.close();
    const xi = mapState(from, dense, (species, f, at) => from.volume[at] * xiOf(species, f));
    expect(dot(xi, elastic)).toBeLessThan(0);
    const columns = { f: dense, dfdt_elastic: elastic, dfdt_inelastic: inelastic };
    const solved = datasetsOf(mapValues(columns, (row) => Array(COUNT).fill(row)));
    expect((await imported(solved, {}, to)).shards).toHaveLength(2);
  });

  it('come to the unit temperature of the whole plasma, and none stay none', async () => {
    const { shards } = await imported(datasets, { nf: 3 }, to);
    const previews = await Promise.all(shards.map(({ path }) => previewShard(path, COUNT)));
    const samples = previews.flatMap((preview) => preview.samples);
    expect(samples.filter(({ f }) => f.subarray(64).every((x) => x === 0))).toHaveLength(COUNT / 2);
    const thermal = thermalState(to, 1);
    for (const { f, elastic } of samples) {
      expect(gridTemperature(to, f)).toBeCloseTo(1, 10);
      const errors = f.map((x, i) => Math.abs(elastic[i] - (thermal[i] - x)) / (thermal[i] + x));
      expect(Math.max(...errors)).toBeLessThan(0.01);
    }
  });

  const withValue = (name, value) => ({
    [name]: { ...datasets[name], data: datasets[name].data.with(96, value) },
  });

  it.each([
    ['no rates of quarks', { dfdt_elastic_q: undefined }, {}, to, 'no dataset "dfdt_elastic_q"'],
    [
      "the paper's sign of the elastic kernel",
      datasetsOf({ dfdt_elastic: rates.map((row) => row.map((rate) => -rate)) }),
      {},
      to,
      'dfdt_elastic lowers the entropy in 10 of 10',
    ],
    ['other flavours', {}, { nf: 2 }, to, 'nf = 2, but the experiment has 3'],
    ['an experiment of gluons', {}, {}, grid, 'holds quarks, in "f_q"'],
    ['an f_q above 1', withValue('f_q', 1.5), {}, to, /Sample 1 .* 1.5 at species = quark/],
    ['a NaN', withValue('dfdt_inelastic_q', NaN), {}, to, /Sample 1 .* dfdt_inelastic_q = NaN/],
  ])('are refused with %s', async (_, changes, attributes, target, message) => {
    await expect(imported({ ...datasets, ...changes }, attributes, target)).rejects.toThrow(
      message,
    );
  });
});
