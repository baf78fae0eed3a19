// The solver against datasets/physics.json and quarks.json, which come from a separate program.
import { readFileSync } from 'node:fs';
import { evolve } from '@ektlab/evolution';
import { parseFormula } from '@ektlab/formats';
import { createGrid, entropy, GLUON, moments, sampleOnGrid, speciesMoments } from '@ektlab/grids';
import { createInelasticKernel, createSolver, mediumOf, resolvePhysics } from '@ektlab/kernels';
import { expect, test } from 'vitest';

const references = ['physics', 'quarks'].map((name) =>
  JSON.parse(readFileSync(`datasets/${name}.json`, 'utf8')),
);
const [rates, evolutions] = ['rates', 'evolutions'].map((key) =>
  references
    .flatMap((reference) => reference[key])
    .map((row) => ({ nf: 0, ...row, symmetry: parseFormula(row.f).symmetry })),
);

const FINE = { isotropic: [128], axial: [64, 63], none: [64, 63, 63] };
const USUAL = { isotropic: [64], axial: [32, 25], none: [32, 25, 25] };

function setUp({ f, quarkF, nf, pmin, pmax, symmetry }, shapes) {
  const grid = createGrid({ shape: shapes[symmetry], pmin, pmax, nf });
  const gluons = parseFormula(f).distribution;
  const quarks = nf && parseFormula(quarkF).distribution;
  const state = sampleOnGrid(grid, (p, cosTheta, phi, { name }) =>
    (name === GLUON.name ? gluons : quarks)(p, cosTheta, phi),
  );
  return { grid, f: state };
}

function expectRates(grid, rate, row, kind) {
  speciesMoments(grid, rate).forEach((found, species) => {
    const expected = [row, row.quarks][species][kind];
    for (const [name, { value, error = 0 }] of Object.entries<{ value; error? }>(expected)) {
      const tolerance = value === 0 ? 1e-8 : 0.02 * Math.abs(value) + 3 * error;
      expect(Math.abs(found[name] - value), `${name} of species ${species}`).toBeLessThan(
        tolerance,
      );
    }
  });
}

test.each(rates)(
  'the medium and inelastic rates of $name, N_f = $nf, meet the reference',
  (row) => {
    const { grid, f } = setUp(row, FINE);
    for (const [name, scale] of Object.entries(mediumOf(grid, f, row.lambda))) {
      if (name !== 'quarkMass2' || row.nf) expect(scale / row[name], name).toBeCloseTo(1, 2);
    }
    expectRates(grid, createInelasticKernel(grid, row).rate(f), row, 'inelastic');
  },
);

// The Monte Carlo kernel's own tests have the 3D state.
test.each(rates.filter(({ symmetry }) => symmetry !== 'none'))(
  'the elastic rates of $name, N_f = $nf, meet the reference',
  async (row) => {
    const { grid, f } = setUp(row, FINE);
    const solver = await createSolver({ grid, physics: resolvePhysics(row), workers: 1 });
    const { elastic } = await solver.evaluate(f).finally(solver.close);
    expectRates(grid, elastic, row, 'elastic');
  },
);

async function expectEvolution(row, options = {}, count = row.times.length) {
  const { grid, f } = setUp(row, USUAL);
  const solver = await createSolver({ grid, physics: resolvePhysics(row), purpose: 'evolution' });
  const frames = await evolve(solver, f, { times: row.times.slice(0, count), ...options });
  await solver.close();
  frames.forEach((frame, i) => {
    speciesMoments(grid, frame.f).forEach((found, species) => {
      for (const [name, expected] of Object.entries([row.moments, row.quarks][species])) {
        const scale = row.moments[['pxx', 'pzz'].includes(name) ? 'energy' : name][i];
        const error = Math.abs(found[name] - expected[i]) / scale;
        expect(error, `${name} of species ${species} at ${frame.t}`).toBeLessThan(0.005);
      }
    });
    const drift = moments(grid, frame.f).energy / moments(grid, f).energy - 1;
    expect(Math.abs(drift)).toBeLessThan(1e-12);
    if (i === 0) return;
    expect(frame.f.every((value) => value > 0)).toBe(true);
    expect(entropy(grid, frame.f)).toBeGreaterThan(entropy(grid, frames[i - 1].f));
  });
}

test.each(evolutions)('the evolution of $name, N_f = $nf, meets the reference', (row) =>
  expectEvolution(row),
);

test.each(['euler-heun', 'rk4'])('the stepper %s meets the reference to t = 0.3', (stepper) =>
  expectEvolution(evolutions[1], { stepper }, 4),
);
