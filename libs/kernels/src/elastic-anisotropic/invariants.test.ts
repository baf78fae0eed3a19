import { createGrid, moments, sampleOnGrid, scaleGrid, thermalState } from '@ektlab/grids';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SCREENINGS } from '../collision-kernel.js';
import { conservationOn } from '../conservation.js';
import {
  cartesian,
  elasticOn,
  lopsided,
  lopsidedState,
  squeezed,
  stateOf,
} from './testing/cases.js';
import { distance, imbalance, norm, rateOf, small, withQuarks } from './testing/measures.js';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const anyFlavours = fc.integer({ min: 0, max: 6 });
const gridsOf = (nf: fc.Arbitrary<number>) =>
  fc
    .record({
      nf,
      shape: fc.tuple(
        fc.integer({ min: 4, max: 14 }),
        fc.integer({ min: 3, max: 12 }),
        fc.constantFrom(1, 3, 4, 6, 9, 13),
      ),
      temperature: fc.constantFrom(1e-6, 0.3, 1, 2000),
      equatorFocus: fc.constantFrom(0, 2, 6),
    })
    .map(createGrid);
const physics = fc.record({
  lambda: fc.constantFrom(0.01, 1, 10, 100),
  screening: fc.constantFrom(...SCREENINGS),
});
const blobs = fc.record({
  height: fc.constantFrom(1e-6, 0.1, 1, 1e4),
  centre: fc.tuple(between(-3, 3), between(-3, 3), between(-3, 3)),
  widths: fc.tuple(between(0.7, 4), between(0.7, 4), between(0.7, 4)),
});
/** Quarks may be absent, fill their modes, or be alone. */
const mixtures = fc.constantFrom([1, 0], [1, 1], [1, 1], [0, 1], [0, Infinity]);
const problemsOf = (nf: fc.Arbitrary<number>) =>
  fc
    .record({ grid: gridsOf(nf), physics, blobs: fc.tuple(blobs, blobs), mixture: mixtures })
    .map((problem) => {
      const { grid, blobs, mixture } = problem;
      const unit = grid.p[0] / 0.1;
      const [gluons, quarks] = blobs.map(({ height, centre, widths }) =>
        cartesian((...momentum) => {
          const offsets = momentum.map((x, axis) => (x / unit - centre[axis]) / widths[axis]);
          return height * Math.exp(-(Math.hypot(...offsets) ** 2) / 2);
        }),
      );
      const [gluonShare, quarkShare] = grid.plasma.species.length > 1 ? mixture : [1, 0];
      const f = stateOf(
        grid,
        (...at) => gluonShare * gluons(...at),
        (p, ...angles) =>
          quarkShare === Infinity
            ? Number(p < 3 * unit)
            : Math.min(quarkShare * quarks(p, ...angles), 1),
      );
      return { ...problem, f };
    });
const quick = { seed: 1, numRuns: 40 };
const scatterings = 4096;

test('a thermal state stays still, at any temperature and on any grid', async () => {
  const property = fc.asyncProperty(
    gridsOf(anyFlavours),
    physics,
    between(0.5, 5),
    async (grid, physics, warmth) => {
      const f = thermalState(grid, (warmth * grid.p[0]) / 0.1);
      expect(norm((await rateOf(grid, f, { physics, scatterings })).values)).toBe(0);
    },
  );
  await fc.assert(property, quick);
});

test('number, energy and momentum are conserved to rounding', async () => {
  const interpolations = fc.constantFrom('entropic' as const, 'linear' as const);
  const property = fc.asyncProperty(
    problemsOf(anyFlavours),
    interpolations,
    async (problem, interpolation) => {
      const { grid, f } = problem;
      const physics = { ...problem.physics, interpolation };
      const { values } = await rateOf(grid, f, { physics, scatterings });
      const charges = [() => 1, Math.hypot, (_x: number, _y: number, z: number) => z];
      if (grid.symmetry === 'none')
        charges.push(
          (x) => x,
          (_x, y) => y,
        );
      for (const charge of charges) {
        const phi = sampleOnGrid(grid, cartesian(charge));
        expect(Math.abs(imbalance(grid, values, phi))).toBeLessThan(1e-12);
      }
    },
  );
  await fc.assert(property, quick);
});

test('the entropy of gluons does not fall, however few the scatterings', async () => {
  const property = fc.asyncProperty(problemsOf(fc.constant(0)), async ({ grid, physics, f }) => {
    const { values } = await rateOf(grid, f, { physics, scatterings: 1 });
    const xi = f.map((value) => Math.log1p(1 / Math.max(value, 1e-14)));
    expect(imbalance(grid, values, xi)).toBeGreaterThan(0);
  });
  await fc.assert(property, quick);
});

test('restoring the momentum keeps the sign of the rate where there are no quarks', async () => {
  const f = stateOf(withQuarks, cartesian(lopsided), () => 0);
  const { values } = await rateOf(withQuarks, f);
  const leak = sampleOnGrid(
    withQuarks,
    cartesian((x, y, z) => 1 + 0.1 * (1 + x / Math.hypot(x, y, z))),
  );
  const leaking = values.map(
    (rate, node) => rate * withQuarks.volume[node] * (rate > 0 ? leak[node] : 1),
  );
  const flows = leaking.slice();
  conservationOn(withQuarks)(f, flows).conserve(flows);
  const changes = flows.map((flow, node) => Math.abs(flow / leaking[node] - 1));
  expect(Math.max(...changes)).toBeGreaterThan(1);
  expect(Math.max(...changes.filter((_, node) => f[node] === 0))).toBeLessThan(0.01);
});

test('restoring the momentum does not lower the entropy near a flowing equilibrium', async () => {
  const xi = sampleOnGrid(
    small,
    cartesian((x, y, z) => Math.hypot(x, y, z) - 0.3 * x),
  );
  const kernel = await elasticOn(small);
  const drift = (await kernel.rate(xi.map((value) => 1 / Math.expm1(value)))).values;
  // A short step along the drift that the grid gives it, which leads downhill in entropy.
  const f = xi.map((value, node) => 1 / Math.expm1(value) + 1e-3 * drift[node]);
  const { values } = await kernel.rate(f);
  const stepped = f.map((value) => Math.log1p(1 / value));
  expect(imbalance(small, values, stepped)).toBeGreaterThan(-1e-8);
  expect(Math.abs(imbalance(small, values, xi))).toBeLessThan(1e-12);
});

test.each([
  { grid: small, nudged: 'gluon' },
  { grid: withQuarks, nudged: 'gluon' },
  { grid: withQuarks, nudged: 'quark' },
])(
  'the response stays linear down to a departure of 1e-9 from equilibrium: %#',
  async ({ grid, nudged }) => {
    const thermal = thermalState(grid, 1);
    const mode = sampleOnGrid(grid, (p, cos, _, { name }) => (name === nudged ? p * cos ** 2 : 0));
    const kernel = await elasticOn(grid);
    const response = async (size: number) => {
      const f = thermal.map((value, node) => value * (1 + size * mode[node]));
      return (await kernel.rate(f)).values.map((rate) => rate / size);
    };
    expect(distance(await response(1e-5), await response(1e-9))).toBeLessThan(1e-3);
  },
);

test.each([small, withQuarks])('rescaling the momenta rescales the rates: %#', async (grid) => {
  const f = lopsidedState(grid);
  const { values } = await rateOf(grid, f);
  for (const factor of [1e-9, 3, 1e9]) {
    const scaled = await rateOf(scaleGrid(grid, factor), f);
    expect(
      distance(
        scaled.values.map((rate) => rate / factor),
        values,
      ),
    ).toBeLessThan(1e-3);
  }
});

test('turning the state by a cell about z turns the rates, scattering by scattering', async () => {
  const turn = (values: Float64Array) =>
    values.map((_, node) => values[node - (node % 8) + ((node + 1) % 8)]);
  const f = sampleOnGrid(small, cartesian(lopsided));
  const kernel = await elasticOn(small);
  const { values } = await kernel.rate(f);
  expect(distance((await kernel.rate(turn(f))).values, turn(values))).toBeLessThan(1e-4);
});

test('exchanging the axes of a state exchanges its rates, at zero angular spacing', async () => {
  const ratiosOn = async (cells: number) => {
    const grid = createGrid({ shape: [20, cells + 1, cells] });
    const pressures = async (state: typeof squeezed) => {
      const f = sampleOnGrid(grid, cartesian(state));
      return moments(grid, (await rateOf(grid, f, { scatterings: 2 ** 19 })).values);
    };
    const upright = await pressures(squeezed);
    const turned = await pressures((x, y, z) => squeezed(y, z, x));
    return [turned.pyy / upright.pxx, turned.pxx / upright.pzz];
  };
  const [coarse, fine] = [await ratiosOn(40), await ratiosOn(80)];
  fine.forEach((ratio, axis) => expect((4 * ratio - coarse[axis]) / 3).toBeCloseTo(1, 2));
});

test('the shortcut for a mirror-symmetric state gives what the full sum gives', async () => {
  const f = sampleOnGrid(small, cartesian(squeezed));
  const kernel = await elasticOn(small);
  const { values } = await kernel.rate(f);
  const nearly = f.map((value, node) => value * (1 + 1e-6 * Math.sin(node)));
  const gap = distance((await kernel.rate(nearly)).values, values);
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(1e-4);
});

test('a mirror symmetry of the gluons is not imposed on the quarks', async () => {
  const drifting = cartesian((x, y, z) => 0.5 * Math.exp(-Math.hypot(x, y - 1, z - 1)));
  const f = stateOf(withQuarks, cartesian(squeezed), drifting);
  const kernel = await elasticOn(withQuarks);
  const { values } = await kernel.rate(f);
  const nearly = f.map((value, node) => value * (1 + 1e-6 * Math.sin(node)));
  expect(distance((await kernel.rate(nearly)).values, values)).toBeLessThan(1e-4);
});
