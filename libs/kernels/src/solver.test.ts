import {
  angularMean,
  createGrid,
  mapState,
  moments,
  sampleOnGrid,
  scaleGrid,
  thermalState,
  xiOf,
  type Grid,
} from '@ektlab/grids';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_PHYSICS, SCREENINGS } from './collision-kernel.js';
import { createIsotropicElastic } from './elastic-isotropic/isotropic-elastic.js';
import type { SolverOptions } from './options.js';
import { createSolver } from './solver.js';
import { distance } from './testing/distance.js';

const SEEDED = { seed: 3, numRuns: 6, endOnFailure: true };
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);

const states = fc.record({
  amplitude: between(-3, 2).map((exponent) => 10 ** exponent),
  peak: between(0, 6),
  squeeze: between(0, 2),
  twist: between(0, 0.5),
});
const physics = fc.record({
  lambda: between(-1, 1.5).map((exponent) => 10 ** exponent),
  screening: fc.constantFrom(...SCREENINGS),
});

function sample(grid: Grid, { amplitude, peak, squeeze, twist }, turn = 0) {
  return sampleOnGrid(grid, (p, cos, phi, species) => {
    const size = p * (1 + squeeze * cos ** 2 + twist * (1 - cos ** 2) * Math.sin(phi - turn + 1));
    const bump = Math.exp(-((size - peak) ** 2));
    if (species.statistics === 'fermi') return Math.min(2 * twist + Math.sqrt(squeeze), 1) * bump;
    return amplitude * (Math.exp(-size) / size + 0.1 * bump);
  });
}

async function ratesOf(options: SolverOptions, f: Float64Array) {
  const events = options.grid.rays > 1 ? 2 ** 13 : undefined;
  const solver = await createSolver({ workers: 1, events, ...options });
  const rates = await solver.evaluate(f, { errors: true });
  await solver.close();
  return rates;
}

describe.each([
  [[32], 0],
  [[16, 7], 0],
  [[12, 5, 6], 0],
  [[12], 5],
])('on the grid %j with %i flavours', (shape, nf) => {
  const grid = createGrid({ shape, nf });

  test('a thermal state stays still', async () => {
    const property = fc.asyncProperty(between(0.5, 2), physics, async (temperature, physics) => {
      const rates = await ratesOf({ grid, physics }, thermalState(grid, temperature));
      for (const rate of [rates.elastic, rates.inelastic]) {
        const sizes = Object.values(moments(grid, rate.map(Math.abs)));
        expect(Math.max(...sizes)).toBeLessThan(1e-10);
      }
    });
    await fc.assert(property, SEEDED);
  });

  test('energy is conserved, number by the elastic kernel, and entropy does not fall', async () => {
    const property = fc.asyncProperty(states, physics, async (state, physics) => {
      const f = sample(grid, state).map((value) => value + 1e-14);
      const { elastic, inelastic } = await ratesOf({ grid, physics }, f);
      const share = (rate, name) =>
        moments(grid, rate)[name] / moments(grid, rate.map(Math.abs))[name];
      expect(Math.abs(share(elastic, 'number'))).toBeLessThan(1e-11);
      const [scattering, splitting] = [elastic, inelastic].map((rate) => {
        expect(Math.abs(share(rate, 'energy'))).toBeLessThan(1e-11);
        const production = mapState(grid, f, (species, x, node) => rate[node] * xiOf(species, x));
        return moments(grid, production).number;
      });
      expect(splitting).toBeGreaterThan(0);
      // With quarks, only the sum of both may not lower it: see second-law.ts.
      expect(scattering).toBeGreaterThan(nf ? -(1 + 1e-9) * splitting : 0);
    });
    await fc.assert(property, SEEDED);
  });

  test('rescaling the momenta rescales the rates', async () => {
    const property = fc.asyncProperty(states, between(-9, 9), async (state, exponent) => {
      const f = sample(grid, state);
      const rates = await ratesOf({ grid }, f);
      const scaled = await ratesOf({ grid: scaleGrid(grid, 10 ** exponent) }, f);
      for (const part of ['elastic', 'inelastic']) {
        const expected = rates[part].map((rate) => rate * 10 ** exponent);
        expect(distance(grid, scaled[part], expected)).toBeLessThan(1e-4);
      }
    });
    await fc.assert(property, SEEDED);
  });
});

test('turning a state about z turns its inelastic rate', async () => {
  const grid = createGrid({ shape: [12, 5, 6] });
  const property = fc.asyncProperty(states, async (state) => {
    const { inelastic } = await ratesOf({ grid }, sample(grid, state));
    const turned = await ratesOf({ grid }, sample(grid, state, grid.phi[1]));
    const expected = inelastic.map((_, node) => inelastic[node % 6 ? node - 1 : node + 5]);
    expect(distance(grid, turned.inelastic, expected)).toBeLessThan(1e-5);
  });
  await fc.assert(property, SEEDED);
});

test("an isotropic state on a 3D grid has the isotropic solver's rates", async () => {
  const [line, sphere] = [[40], [40, 5, 4]].map((shape) =>
    createGrid({ shape, pmin: 0.1, knee: 1 }),
  );
  const property = fc.asyncProperty(states, physics, async (drawn, physics) => {
    const state = { ...drawn, squeeze: 0, twist: 0 };
    const expected = await ratesOf({ grid: line, physics }, sample(line, state));
    const rates = await ratesOf({ grid: sphere, physics, events: 2 ** 19 }, sample(sphere, state));
    expect(distance(line, angularMean(sphere, rates.inelastic), expected.inelastic)).toBeLessThan(
      1e-5,
    );
    expect(distance(line, angularMean(sphere, rates.elastic), expected.elastic)).toBeLessThan(0.08);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 4 });
});

test('on an isotropic grid more scatterings refine the quadrature, whose error is reported', async () => {
  const grid = createGrid({ shape: [32] });
  const f = sample(grid, { amplitude: 1, peak: 4, squeeze: 0, twist: 0 });
  const coarse = await ratesOf({ grid, events: 1e4 }, f);
  const fine = await ratesOf({ grid, events: 1e6 }, f);
  const error = Math.abs(moments(grid, coarse.elastic).p2 - moments(grid, fine.elastic).p2);
  expect(Number(coarse.elasticError?.moments.p2) / error).toBeCloseTo(1, 0);
  expect(fine.elasticError?.moments.p2).toBeLessThan(error / 30);
  expect((await ratesOf({ grid, events: 1e4, seed: 5 }, f)).elastic).toEqual(coarse.elastic);
});

test.each([
  [undefined, 32],
  [12 * 40 ** 2, 12],
])('with quarks too, %s events on 40 momenta give %i transfers', async (events, transfers) => {
  const grid = createGrid({ shape: [40], nf: 3 });
  const f = sample(grid, { amplitude: 1, peak: 4, squeeze: 0, twist: 0.1 });
  const rule = createIsotropicElastic(grid, DEFAULT_PHYSICS, transfers);
  expect((await ratesOf({ grid, events }, f)).elastic).toEqual(rule(f));
});

test.each([
  [{ physics: { lambda: 0 } }, 'lambda is 0'],
  [{ physics: { screening: 'HTL' } }, "screening is 'HTL'. Use one of: isoHTL, debye"],
  [{ physics: { interpolation: 'cubic' } }, "interpolation is 'cubic'"],
  [{ events: NaN }, 'events is NaN'],
  [{ workers: 0 }, 'workers is 0'],
])('the options %j are refused', async (options, message) => {
  const solver = createSolver({ grid: createGrid({ shape: [8] }), ...options });
  await expect(solver).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test("an nf in the physics must be the grid's, and the refusal says where it belongs", async () => {
  const grid = createGrid({ shape: [8] });
  await expect(createSolver({ grid, physics: { nf: 3 } })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(/physics.nf is 3.*nf = 0.*createGrid\(\{ shape, nf: 3/),
  });
  expect((await createSolver({ grid, physics: { nf: 0 } })).physics).toEqual(DEFAULT_PHYSICS);
});

test('options of an evaluation that were once accepted are checked again when they change', async () => {
  const grid = createGrid({ shape: [8] });
  const [solver, f] = [await createSolver({ grid }), thermalState(grid, 1)];
  const options = { origin: f };
  await solver.evaluate(f, options);
  for (const bad of [
    { origin: f, error: undefined },
    Object.assign(options, { origin: 1 }),
    true,
  ]) {
    await expect(solver.evaluate(f, bad)).rejects.toMatchObject({ name: 'InputError' });
  }
});
