import {
  createGrid,
  equilibriumOf,
  MOMENT_NAMES,
  moments,
  sampleOnGrid,
  thermalState,
} from '@ektlab/grids';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../errors.js';
import {
  cartesian,
  elasticOn,
  lopsided,
  lopsidedState,
  squeezed,
  stateOf,
} from './testing/cases.js';
import { axial, imbalance, norm, rateOf, small, withQuarks } from './testing/measures.js';

describe('randomness', () => {
  const f = sampleOnGrid(small, cartesian(lopsided));

  test('the result depends on the seed, and not on the number of workers', async () => {
    const both = lopsidedState(withQuarks);
    const alone = await rateOf(withQuarks, both, { seed: 5 });
    expect(await rateOf(withQuarks, both, { seed: 5, workers: 3 })).toEqual(alone);
    const other = await rateOf(withQuarks, both, { seed: 6 });
    expect(other.values.every((rate, node) => rate !== alone.values[node])).toBe(true);
  });

  test('the scatterings of an evolution give the same rates as those for one evaluation', async () => {
    const expected = await rateOf(small, f, { scatterings: 2 ** 19 });
    for (const scatterings of [2 ** 11, 2 ** 17]) {
      const { values } = await rateOf(small, f, { scatterings, purpose: 'evolution' });
      const ratio = moments(small, values).pzz / moments(small, expected.values).pzz;
      expect(Math.abs(ratio - 1)).toBeLessThan(10 / Math.sqrt(scatterings));
    }
  });

  test('the rate is a pure function of the state until the next resample', async () => {
    const kernel = await elasticOn(small);
    const [first, concurrent] = await Promise.all([kernel.rate(f), kernel.rate(f)]);
    await kernel.rate(equilibriumOf(small, f));
    await rateOf(axial, thermalState(axial, 1));
    await rateOf(withQuarks, lopsidedState(withQuarks), { scatterings: 1 });
    expect(concurrent.values).toEqual(first.values);
    expect((await kernel.rate(f, { errors: true })).values).toEqual(first.values);
    await kernel.resample(f);
    expect((await kernel.rate(f)).values).not.toEqual(first.values);
  });

  test.each([
    { name: 'gluons', grid: small, state: f },
    {
      name: 'quarks alone',
      grid: withQuarks,
      state: stateOf(
        withQuarks,
        () => 0,
        (p, cos) => Math.exp(-p * (1 + cos ** 2)),
      ),
    },
  ])('a map fitted to the state gives less noise than none: $name', async ({ grid, state }) => {
    const noiseAfter = async (fitted: Float64Array) => {
      const kernel = await elasticOn(grid, { scatterings: 2 ** 17 });
      await kernel.resample(fitted);
      const error = errorOf(grid, (await kernel.rate(state, { errors: true })).deviations);
      return norm(sampleOnGrid(grid, (p) => p ** 3).map((x, node) => x * error.nodes[node]));
    };
    expect(await noiseAfter(state)).toBeLessThan(0.8 * (await noiseAfter(thermalState(grid, 1))));
  });
});

describe('unusual input', () => {
  test('an empty state has no rate, and one that is not finite leaves the kernel usable', async () => {
    const kernel = await elasticOn(small);
    const empty = await kernel.rate(new Float64Array(small.size), { errors: true });
    expect(norm(empty.values)).toBe(0);
    for (const name of MOMENT_NAMES) expect(errorOf(small, empty.deviations).moments[name]).toBe(0);
    const f = sampleOnGrid(small, cartesian(squeezed));
    for (const fault of [NaN, Infinity]) {
      await kernel.resample(f.with(7, fault));
      expect((await kernel.rate(f.with(7, fault))).values.every(Number.isNaN)).toBe(true);
    }
    expect((await kernel.rate(f)).values).toEqual((await rateOf(small, f)).values);
  });

  test('a state on a single ray conserves number and gives finite rates', async () => {
    const f = new Float64Array(small.size).map((_, node) => (node % small.rays === 20 ? 1 : 0));
    const { values } = await rateOf(small, f, { physics: { interpolation: 'linear' } });
    expect(
      Math.abs(
        imbalance(
          small,
          values,
          f.map(() => 1),
        ),
      ),
    ).toBeLessThan(1e-12);
  });

  test('a full mode of quarks far above the temperature gives finite rates', async () => {
    const grid = createGrid({ shape: [16, 1001], equatorFocus: 12, nf: 1 });
    const f = thermalState(grid, 0.1).with(grid.size - 501, 1);
    expect((await rateOf(grid, f)).values.every(Number.isFinite)).toBe(true);
  });

  test.each([0, NaN, 1e12])('%s scatterings are refused', async (scatterings) => {
    await expect(elasticOn(small, { scatterings })).rejects.toThrow(
      /number of scatterings \(events\) is .*Choose/,
    );
  });
});
