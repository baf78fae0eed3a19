import { readFileSync } from 'node:fs';
import {
  createGrid,
  moments,
  gridFromNodes,
  sampleOnGrid,
  speciesMoments,
  speciesParts,
  type Species,
} from '@ektlab/grids';
import { expect, test } from 'vitest';
import { DEFAULT_PHYSICS, SCREENINGS } from '../collision-kernel.js';
import { createSolver } from '../solver.js';
import { createCellElastic } from './cells.js';
import {
  cartesian,
  compareWithPlain,
  COMPARISONS,
  lopsidedState,
  meanAndVariance,
  squeezed,
} from './testing/cases.js';
import { distance, norm, rateOf, small } from './testing/measures.js';

test('the default scatterings meet the reference rates of the squeezed state', async () => {
  const reference = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));
  const expected = reference.rates.find(
    ({ name }: { name: string }) => name === 'squeezed',
  ).elastic;
  const grid = createGrid({ shape: [64, 63, 63] });
  const f = sampleOnGrid(grid, cartesian(squeezed));
  const { values, error } = await rateOf(grid, f, { scatterings: undefined });
  const rates = moments(grid, values);
  for (const name of ['p2', 'pxx', 'pzz'] as const) {
    const { value, error: theirs } = expected[name];
    const allowed = 0.02 * Math.abs(value) + 3 * Math.hypot(theirs, error.moments[name]);
    expect(Math.abs(rates[name] - value)).toBeLessThan(allowed);
    expect(error.moments[name]).toBeLessThan(0.01 * Math.abs(value));
  }
});

test.each(COMPARISONS)('it agrees with the plain form node by node: $name', async (each) => {
  const { rmsPull, worstPull, resolution } = await compareWithPlain(each.grid, each.physics, 3e5);
  expect(resolution).toBeLessThan(0.3);
  expect(rmsPull).toBeLessThan(1.4);
  expect(worstPull).toBeLessThan(4.5);
});

test.each(SCREENINGS)('an isotropic state has the isotropic rates, with %s', async (screening) => {
  const state = (p: number) => (4 * Math.exp(-(p * p) / 9)) / p;
  const line = createGrid({ shape: [48], pmin: 0.1, knee: 1 });
  const isotropic = await createSolver({ grid: line, physics: { screening } });
  const expected = moments(line, (await isotropic.evaluate(sampleOnGrid(line, state))).elastic);
  for (const shape of [
    [48, 5, 4],
    [48, 7],
  ]) {
    const grid = createGrid({ shape });
    const options = { physics: { screening }, scatterings: 2 ** 19 };
    const { values } = await rateOf(grid, sampleOnGrid(grid, state), options);
    expect(moments(grid, values).p2 / expected.p2).toBeCloseTo(1, 1.7);
  }
});

test('an axial grid gives the rates of a 3D grid for an axial state', async () => {
  const state = cartesian((x, y, z) => squeezed(Math.hypot(x, y), 0, z - 0.3));
  const [flat, full] = [createGrid({ shape: [10, 9] }), createGrid({ shape: [10, 9, 5] })];
  const { values } = await rateOf(flat, sampleOnGrid(flat, state), { scatterings: 2 ** 20 });
  const expected = await rateOf(full, sampleOnGrid(full, state), { scatterings: 2 ** 20 });
  const weigh = (rate: number, node: number) => rate * flat.volume[node];
  const oneAzimuth = expected.values.filter((_, node) => node % 5 === 0);
  expect(distance(values.map(weigh), oneAzimuth.map(weigh))).toBeLessThan(0.02);
});

test('the kernel for even states gives the rates of both species on one hemisphere', async () => {
  const grid = createGrid({ shape: [10, 7, 4], nf: 2 });
  const half = gridFromNodes({ ...grid.nodes, cosTheta: [-1, -1 / 3, 1 / 3, 1] });
  const typical = (p: number, cos: number, _: number, { name }: Species) =>
    name === 'gluon' ? 2 / Math.expm1(p * Math.hypot(1, 2 * cos)) : 0.2 * Math.exp(-p / 2);
  const f = sampleOnGrid(grid, typical);
  const north = (all: Float64Array) => all.filter((_, node) => node % grid.rays >= 12);
  const setting = { grid, physics: DEFAULT_PHYSICS, scatterings: 2 ** 18, typical, isEven: true };
  const found = (await createCellElastic(setting, half)).withSeed(1)(north(f));
  const expected = north((await rateOf(grid, f, { scatterings: 2 ** 18 })).values);
  const [ours, theirs] = [found, expected].map((rate) =>
    speciesParts(
      half,
      rate.map((value, node) => value * half.volume[node]),
    ),
  );
  for (const own of [0, 1]) expect(distance(ours[own], theirs[own])).toBeLessThan(0.05);
});

const axial = createGrid({ shape: [10, 9], equatorFocus: 3, nf: 2 });

test.each([small, axial])('errors match the scatter over seeds on $shape', async (grid) => {
  const f = lopsidedState(grid);
  const runs = [];
  for (let seed = 0; seed < 128; seed++) runs.push(await rateOf(grid, f, { seed }));
  const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);

  const weigh = (values: Float64Array) => values.map((x, node) => x * grid.volume[node]);
  const { variance } = meanAndVariance(runs.map((run) => weigh(run.values)));
  const scatter = norm(variance.map((each) => Math.sqrt(each * runs.length)));
  expect(rms(runs.map((run) => norm(weigh(run.error.nodes)))) / scatter).toBeCloseTo(1, 0.7);

  const measured = runs.map(({ values, error }) => ({
    values: [moments(grid, values), ...speciesMoments(grid, values)],
    errors: [error.moments, ...error.speciesMoments],
  }));
  for (const own of measured[0].values.keys()) {
    for (const name of ['invP', 'p2', 'pxx', 'pzz'] as const) {
      const samples = measured.map(({ values }) => Float64Array.of(values[own][name]));
      const spread = Math.sqrt(meanAndVariance(samples).variance[0] * runs.length);
      expect(rms(measured.map(({ errors }) => errors[own][name])) / spread).toBeCloseTo(1, 0.2);
    }
  }
});
