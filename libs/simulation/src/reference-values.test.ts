// The solver against datasets/physics.json, which comes from a separate program.
import { readFileSync } from 'node:fs';
import { evolve } from '@ektlab/evolution';
import { parseFormula } from '@ektlab/formats';
import { createGrid, entropy, moments, sampleOnGrid } from '@ektlab/grids';
import { createInelasticKernel, createSolver, mediumOf, resolvePhysics } from '@ektlab/kernels';
import { expect, test } from 'vitest';

const reference = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));

function setUp({ f, pmin, pmax }, shape: number[]) {
  const grid = createGrid({ shape, pmin, pmax });
  return { grid, f: sampleOnGrid(grid, parseFormula(f).distribution) };
}

function expectRates(found, expected) {
  for (const [name, { value, error = 0 }] of Object.entries<{ value; error? }>(expected)) {
    const tolerance = value === 0 ? 1e-8 : 0.02 * Math.abs(value) + 3 * error;
    expect(Math.abs(found[name] - value), name).toBeLessThan(tolerance);
  }
}

test.each(reference.rates)('the medium and inelastic rates of $name meet the reference', (row) => {
  const { grid, f } = setUp(row, row.isotropic ? [128] : [64, 63, 63]);
  const medium = mediumOf(grid, f, row.lambda);
  expect(medium.debyeMass2 / row.debyeMass2).toBeCloseTo(1, 2);
  expect(medium.tStar / row.tStar).toBeCloseTo(1, 2);
  expectRates(moments(grid, createInelasticKernel(grid, row).rate(f)), row.inelastic);
});

test.each(reference.rates.filter((row) => row.isotropic))(
  'the elastic rates of $name meet the reference',
  async (row) => {
    const { grid, f } = setUp(row, [128]);
    const { elastic } = await (
      await createSolver({ grid, physics: resolvePhysics(row) })
    ).evaluate(f);
    expectRates(moments(grid, elastic), row.elastic);
  },
);

async function expectEvolution(row, options = {}, count = row.times.length) {
  const { grid, f } = setUp(row, row.isotropic ? [64] : [32, 25, 25]);
  const solver = await createSolver({ grid, physics: resolvePhysics(row), purpose: 'evolution' });
  const frames = await evolve(solver, f, { times: row.times.slice(0, count), ...options });
  await solver.close();
  frames.forEach((frame, i) => {
    const found = moments(grid, frame.f);
    for (const name of Object.keys(row.moments)) {
      const scale = row.moments[['pxx', 'pzz'].includes(name) ? 'energy' : name][i];
      const error = Math.abs(found[name] - row.moments[name][i]) / scale;
      expect(error, `${name} at ${frame.t}`).toBeLessThan(0.005);
    }
    expect(Math.abs(found.energy / moments(grid, f).energy - 1)).toBeLessThan(1e-12);
    if (i === 0) return;
    expect(frame.f.every((value) => value > 0)).toBe(true);
    expect(entropy(grid, frame.f)).toBeGreaterThan(entropy(grid, frames[i - 1].f));
  });
}

test.each(reference.evolutions)('the evolution of $name meets the reference', (row) =>
  expectEvolution(row),
);

test.each(['euler-heun', 'rk4'])('the stepper %s meets the reference to t = 0.3', (stepper) =>
  expectEvolution(reference.evolutions[1], { stepper }, 4),
);
