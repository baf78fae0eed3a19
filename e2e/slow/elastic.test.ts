import { evolve } from '@ektlab/evolution';
import { parseFormula } from '@ektlab/formats';
import {
  createGrid,
  entropy,
  equilibriumOf,
  GLUON,
  sampleOnGrid,
  speciesMoments,
  type Grid,
} from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import {
  cartesian,
  compareWithPlain,
  COMPARISONS,
  lopsided,
  squeezed,
  stateOf,
} from '@ektlab/kernels/testing';
import { expect, test } from 'vitest';
import quarks from '../../datasets/quarks.json';

test.each(COMPARISONS)('it agrees with a long run of the plain form: $name', async (each) => {
  const { rmsPull, worstPull, resolution } = await compareWithPlain(each.grid, each.physics, 3e6);
  expect(resolution).toBeLessThan(0.07);
  expect(rmsPull).toBeLessThan(1.4);
  expect(worstPull).toBeLessThan(4.5);
});

async function longEvolution(grid: Grid, f: Float64Array, last = 100) {
  const kernel = await createSolver({ grid, events: 2 ** 14, workers: 1, purpose: 'evolution' });
  return evolve(kernel, f, { times: [0, 1, 3, 10, 30, last] });
}

function momentumOf(on: Grid, f: Float64Array): number[] {
  return [0, 1, 2].map((axis) =>
    sampleOnGrid(
      on,
      cartesian((...momentum) => momentum[axis]),
    ).reduce((sum, component, node) => sum + component * on.volume[node] * f[node], 0),
  );
}

test.each([
  { shape: [14, 9, 8], nf: 0, last: 100 },
  { shape: [10, 7, 4], nf: 2, last: 400 },
])(
  'few events do not keep a tilted state from equilibrium, with N_f = $nf',
  async ({ shape, nf, last }) => {
    const grid = createGrid({ shape, nf });
    const gluons = cartesian((x, y, z) => 0.2 * squeezed(x + 0.4 * y, y, z - 0.4 * x));
    const f = sampleOnGrid(grid, (p, cosTheta, phi, species) =>
      species.name === GLUON.name ? gluons(p, cosTheta, phi, species) : 0,
    );
    const frames = await longEvolution(grid, f, last);
    const entropies = frames.slice(0, 4).map((frame) => entropy(grid, frame.f));
    expect(entropies).toEqual(entropies.toSorted((a, b) => a - b));
    const equilibrium = equilibriumOf(grid, f);
    const departures = frames[5].f.map((value, node) => Math.abs(value / equilibrium[node] - 1));
    expect(Math.max(...departures)).toBeLessThan(1e-3);
  },
);

test('noise does not change the momentum of a flowing state over a long evolution', async () => {
  const grid = createGrid({ shape: [14, 9, 8] });
  const f = sampleOnGrid(grid, cartesian(lopsided)).map((value) => 0.2 * value);
  const final = momentumOf(grid, (await longEvolution(grid, f))[5].f);
  momentumOf(grid, f).forEach((initial, axis) => expect(final[axis] / initial).toBeCloseTo(1, 5));
});

test('on 64×63×63, both species meet the reference rates of the squeezed state', async () => {
  const row = quarks.rates.find(({ name }) => name === 'squeezed');
  const { nf, pmin, pmax, lambda } = row;
  const grid = createGrid({ shape: [64, 63, 63], nf, pmin, pmax });
  const f = stateOf(grid, parseFormula(row.f).distribution, parseFormula(row.quarkF).distribution);
  const solver = await createSolver({ grid, physics: { lambda } });
  const { elastic, elasticError } = await solver
    .evaluate(f, { errors: true })
    .finally(solver.close);
  speciesMoments(grid, elastic).forEach((found, own) => {
    for (const [name, { value, error }] of Object.entries([row, row.quarks][own].elastic)) {
      const ours = elasticError.speciesMoments[own][name];
      const allowed = 0.02 * Math.abs(value) + 3 * Math.hypot(error, ours);
      expect(Math.abs(found[name] - value), `${name} of species ${own}`).toBeLessThan(allowed);
      expect(ours).toBeLessThan(0.015 * Math.abs(value));
    }
  });
});
