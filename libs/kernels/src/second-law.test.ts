import { createGrid, mapState, moments, speciesMoments, xiOf, type Grid } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { resolvePhysics } from './collision-kernel.js';
import { createSolver } from './solver.js';
import { createIsotropicElastic, stateOf } from './testing/index.js';

async function ratesOf(grid: Grid, f: Float64Array, lambda: number) {
  const solver = await createSolver({ grid, physics: { lambda }, events: 2 ** 18, workers: 1 });
  const rates = await solver.evaluate(f).finally(solver.close);
  const xi = mapState(grid, f, xiOf);
  const [scattering, splitting] = [rates.elastic, rates.inelastic].map(
    (rate) =>
      moments(
        grid,
        rate.map((value, node) => value * xi[node]),
      ).number,
  );
  return { ...rates, entropyRatio: scattering / splitting };
}

const onGrid = (shape: number[], nf: number) => createGrid({ shape, nf, pmin: 0.1, knee: 1 });

test('scattering alone may lower the entropy, so that the equations hold on every grid', async () => {
  const [line, axial] = [onGrid([24], 3), onGrid([24, 3], 3)];
  const gluonsOn = (grid: Grid) =>
    stateOf(
      grid,
      (p) => 1 / Math.expm1(p),
      () => 0,
    );
  const { elastic, entropyRatio } = await ratesOf(axial, gluonsOn(axial), 40);
  expect(entropyRatio).toBeLessThan(-0.2);
  const expected = createIsotropicElastic(line, resolvePhysics({ lambda: 40 }), 32)(gluonsOn(line));
  const ratio = speciesMoments(axial, elastic)[1].number / speciesMoments(line, expected)[1].number;
  expect(ratio).toBeCloseTo(1, 1);
});

test.each([[[24]], [[24, 3]], [[16, 3, 3]]])(
  'the entropy of a cold sea of quarks does not fall, on the grid %j',
  async (shape) => {
    const grid = onGrid(shape, 1);
    const f = stateOf(
      grid,
      () => 0,
      (p) => 1 / (Math.exp(8 * (p - 2)) + 1),
    );
    const { elastic, entropyRatio } = await ratesOf(grid, f, 100);
    expect(entropyRatio).toBeCloseTo(-1, 9);
    const [net, gross] = [elastic, elastic.map(Math.abs)].map((rate) => moments(grid, rate));
    expect(net.number / gross.number).toBeCloseTo(0, 12);
    expect(net.energy / gross.energy).toBeCloseTo(0, 12);
  },
);
