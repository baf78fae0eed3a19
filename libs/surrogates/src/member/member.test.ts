import {
  createGrid,
  gridTemperature,
  mapState,
  rayDirections,
  xiOf,
  scaleGrid,
  thermalState,
  type Grid,
} from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { constrainRate } from '../families/structured/constraints.js';
import { finalEquilibrium } from '../state/final-equilibrium.js';
import {
  randomFormula,
  relativeDistance,
  sample,
  untrainedModel,
  withQuarks,
} from '../testing/untrained.js';
import { gridFamilyOf, createSurrogate } from './member.js';

const learnedKernel = (model, grid) => gridFamilyOf(model).openKernel(model, grid);

const full = createGrid({ shape: [16, 9, 8] });
const axial = createGrid({ shape: [20, 15], equatorFocus: 2 });
const isotropic = createGrid({ shape: [24] });
const [fullQcd, axialQcd, isotropicQcd] = [[9, 7, 5], [15, 9], [25]].map((shape) =>
  createGrid({ shape, nf: 3 }),
);
const seeds = fc.integer({ min: 0, max: 1e6 });
const quick = { numRuns: 12, seed: 1 };

/** Σ volume × weight × values, and the same sum of magnitudes to compare it with. */
function total(
  grid: Grid,
  values: Float64Array,
  weight: (p: number, ray: number, node: number) => number,
) {
  let [sum, size] = [0, 0];
  values.forEach((value, node) => {
    const term =
      grid.volume[node] *
      value *
      weight(grid.shells[Math.floor(node / grid.rays)].p, node % grid.rays, node);
    sum += term;
    size += Math.abs(term);
  });
  return { sum, size };
}

describe.each([
  ['a 3D grid', full, full],
  ['an axial grid, trained in 3D', full, axial],
  ['an isotropic grid', isotropic, isotropic],
  ['a 3D grid with quarks', fullQcd, fullQcd],
  ['an axial grid with quarks, trained in 3D', fullQcd, axialQcd],
  ['an isotropic grid with quarks', isotropicQcd, isotropicQcd],
])('a structured kernel with random weights on %s', (_, modelGrid, grid) => {
  const kernelFor = (target: 'elastic' | 'inelastic') =>
    learnedKernel(untrainedModel(modelGrid, 'structured', target), grid);
  // Quarks are absent, scarce or many, by turns.
  const stateOf = (seed: number) =>
    withQuarks(grid, sample(grid, randomFormula(seed)), [0, 0.01, 2][seed % 3]);

  it('conserves number, energy and momentum in any frame', async () => {
    const kernel = await kernelFor('elastic');
    const directions = rayDirections(grid);
    const momenta = [0, 1, 2].map((k) => (p: number, ray: number) => p * directions[ray][k]);
    await fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const rate = await kernel.rate(stateOf(seed));
        expect(total(grid, rate, () => 1).size).toBeGreaterThan(1e-5);
        for (const weight of [() => 1, (p: number) => p, ...momenta]) {
          const { sum, size } = total(grid, rate, weight);
          expect(Math.abs(sum)).toBeLessThanOrEqual(1e-11 * size);
        }
      }),
      quick,
    );
  });

  it('conserves the energy of each ray if it is inelastic', async () => {
    const rate = await (await kernelFor('inelastic')).rate(sample(grid, randomFormula(3)));
    for (let chosen = 0; chosen < grid.rays; chosen++) {
      const { sum, size } = total(grid, rate, (p, ray) => (ray === chosen ? p : 0));
      expect(Math.abs(sum)).toBeLessThan(1e-11 * size);
    }
  });

  it.each(['elastic', 'inelastic'] as const)('raises the entropy if it is %s', async (target) => {
    const kernel = await kernelFor(target);
    await fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const f = stateOf(seed);
        const xi = mapState(grid, f, xiOf);
        const { sum, size } = total(grid, await kernel.rate(f), (p, ray, node) => xi[node]);
        expect(sum).toBeGreaterThan(1e-6 * size);
      }),
      quick,
    );
  });

  it('takes nothing from an empty node', async () => {
    const f = sample(grid, randomFormula(5)).map((value, node) => (node % 3 === 1 ? 0 : value));
    const rate = await (await kernelFor('elastic')).rate(f);
    expect(rate.filter((value, node) => f[node] === 0 && !(value >= 0))).toHaveLength(0);
  });

  it('leaves thermal states still, at any temperature and velocity', async () => {
    const kernel = await kernelFor('elastic');
    const moving = sample(grid, (px, py, pz) => 1 / Math.expm1(Math.hypot(px, py, pz) - 0.4 * pz));
    for (const f of [thermalState(grid, 1), thermalState(grid, 1.37), moving]) {
      const rate = await kernel.rate(f);
      expect(Math.max(...rate.map((value, node) => Math.abs(value) / (1 + f[node])))).toBeLessThan(
        1e-9,
      );
    }
  });

  it('scales as the temperature', async () => {
    const model = untrainedModel(modelGrid, 'structured', 'elastic');
    const f = sample(grid, randomFormula(7));
    const unit = await (await learnedKernel(model, grid)).rate(f);
    const hot = await (await learnedKernel(model, scaleGrid(grid, 250))).rate(f);
    expect(
      relativeDistance(
        hot.map((value) => value / 250),
        unit,
        grid,
      ),
    ).toBeLessThan(1e-5);
  });
});

describe('a structured kernel with quarks', () => {
  const grid = isotropicQcd;
  const model = untrainedModel(grid, 'structured', 'elastic');
  const quarksOf = (values: Float64Array) => [...values.subarray(grid.p.length)];

  it('may make quarks where there are none, and never adds one to a full node', async () => {
    const kernel = await learnedKernel(model, grid);
    const none = withQuarks(grid, thermalState(grid, 1), 0);
    const made = quarksOf(await kernel.rate(none));
    expect(Math.min(...made)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...made)).toBeGreaterThan(0.01);
    const sphere = none.fill(1, grid.p.length, grid.p.length + 18);
    const lost = quarksOf(await kernel.rate(sphere)).slice(0, 18);
    expect(Math.max(...lost)).toBeLessThanOrEqual(0);
    expect(Math.min(...lost)).toBeLessThan(-0.01);
  });

  it.each([0, 1, 2, 3])(
    'keeps f in bounds and raises the entropy with both rates, for seed %i',
    async (seed) => {
      const kernel = await createSurrogate({
        elastic: untrainedModel(grid, 'structured', 'elastic', seed),
      });
      const even = withQuarks(grid, sample(grid, randomFormula(seed)), 0.9);
      const holed = even.map((value, node) =>
        node > grid.p.length && node % 3 < 2 ? node % 3 : value,
      );
      for (const f of [even, holed]) {
        const { elastic, inelastic } = await kernel.evaluate(f);
        const rate = elastic.map((value, node) => value + inelastic[node]);
        const xi = mapState(grid, f, xiOf);
        expect(total(grid, rate, (p, ray, node) => xi[node]).sum).toBeGreaterThan(0);
        expect(rate.filter((value, node) => f[node] === 0 && value < 0)).toHaveLength(0);
        expect(rate.filter((value, node) => f[node] === 1 && value > 0)).toHaveLength(0);
      }
    },
  );

  it.each([0, 0.5, 0.95])(
    "leaves the solver's rate as it is at λ = 20, with %d of the thermal quarks",
    async (factor) => {
      const solver = await createSolver({ grid, physics: { lambda: 20 } });
      const f = withQuarks(grid, thermalState(grid, 1), factor);
      const { elastic, inelastic } = await solver.evaluate(f);
      const xi = mapState(grid, f, xiOf);
      expect(total(grid, elastic, (p, ray, node) => xi[node]).sum).toBeLessThan(0);
      const constrained = elastic.slice();
      const state = { grid, f, equilibrium: finalEquilibrium(grid, f) };
      constrainRate(constrained, state, { ...model, physics: solver.physics }, inelastic);
      expect(relativeDistance(constrained, elastic, grid)).toBeLessThan(1e-5);
    },
  );

  it('refuses a grid with other flavours', async () => {
    await expect(createSurrogate({ elastic: model }, { grid: isotropic })).rejects.toThrow(
      /trained with nf = 3, not 0/,
    );
  });

  it('is not of the paper family', async () => {
    await expect(createSurrogate({ elastic: { ...model, family: 'paper' } })).rejects.toThrow(
      'The paper family does not take quarks. Set nf to 0, or use the structured or closure family.',
    );
  });
});

describe.each([0, 2])('the ray network with %i flavours', (nf) => {
  const full = createGrid({ shape: [16, 9, 8], nf });
  const model = untrainedModel(full, 'structured', 'elastic');

  it('turns with the state', async () => {
    const kernel = await learnedKernel(model, full);
    const formula = randomFormula(11);
    const rate = await kernel.rate(sample(full, formula));
    const turned = await kernel.rate(sample(full, (px, py, pz) => formula(py, -px, pz)));
    const quarterBack = (node: number) => node - (node % 8) + ((node + 6) % 8);
    expect(
      relativeDistance(
        turned,
        rate.map((_, node) => rate[quarterBack(node)]),
        full,
      ),
    ).toBeLessThan(1e-4);
  });

  it('gives an axial state the same rates on an axial grid as in 3D', async () => {
    const [rings, rays] = [
      createGrid({ shape: [16, 9], nf }),
      createGrid({ shape: [16, 9, 20], nf }),
    ];
    const formula = (px: number, py: number, pz: number) =>
      2 / Math.expm1(Math.hypot(px, py, 2 * pz));
    const onRings = await (await learnedKernel(model, rings)).rate(sample(rings, formula));
    const onRays = await (await learnedKernel(model, rays)).rate(sample(rays, formula));
    expect(
      relativeDistance(
        onRays.filter((_, node) => node % 20 === 7),
        onRings,
        rings,
      ),
    ).toBeLessThan(1e-4);
  });

  it('refuses angles if it was trained without them', async () => {
    const elastic = untrainedModel(createGrid({ shape: [24], nf }), 'structured', 'elastic');
    await expect(createSurrogate({ elastic }, { grid: full })).rejects.toThrow(
      /model is isotropic.*16x9x8/,
    );
  });
});

describe('the final equilibrium', () => {
  it('has the temperature and velocity of a boosted thermal state', () => {
    const [temperature, velocity] = [0.8, [0.2, -0.5, 0.3]];
    const gamma = 1 / Math.sqrt(1 - Math.hypot(...velocity) ** 2);
    const f = sample(full, (px, py, pz) => {
      const along = velocity[0] * pz + velocity[1] * px + velocity[2] * py;
      return 1 / Math.expm1((gamma * (Math.hypot(px, py, pz) - along)) / temperature);
    });
    const found = finalEquilibrium(full, f);
    expect(found.temperature).toBeCloseTo(temperature, 10);
    velocity.forEach((value, k) => expect(found.velocity[k]).toBeCloseTo(value, 10));
  });

  it("is the grid's own equilibrium for a state at rest", () => {
    const f = sample(full, randomFormula(2, 0));
    expect(finalEquilibrium(full, f).temperature).toBeCloseTo(gridTemperature(full, f), 12);
  });

  it('is refused for a single beam', () => {
    const f = thermalState(axial, 1).map((value, node) => (node % axial.rays === 0 ? value : 0));
    expect(() => finalEquilibrium(axial, f)).toThrow(/one direction/);
  });
});

describe('a kernel of the paper family', () => {
  it('works in the rest frame at unit temperature, and maps back', async () => {
    const model = untrainedModel(full, 'paper', 'elastic');
    const squeezed = sample(
      full,
      (px, py, pz) => 1 / Math.expm1(Math.hypot(px, 1.3 * py, 1.8 * pz)),
    );
    const swapped = sample(
      full,
      (px, py, pz) => 1 / Math.expm1(Math.hypot(1.3 * px, py, 1.8 * pz)),
    );
    const rate = await (await learnedKernel(model, full)).rate(squeezed);
    const hot = await (await learnedKernel(model, scaleGrid(full, 3))).rate(swapped);
    const energyRates = (values: Float64Array, k: number) =>
      total(full, values, (p, ray) => p * rayDirections(full)[ray][k] ** 2).sum;
    expect(energyRates(hot, 1) / energyRates(rate, 0)).toBeCloseTo(3, 2);
    expect(energyRates(hot, 0) / energyRates(rate, 1)).toBeCloseTo(3, 2);
  });
});
