import { createRandom } from '@ektlab/base';
import * as grids from '@ektlab/grids';
import { createGrid, moments, type Grid } from '@ektlab/grids';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { drawState, FAMILY_TRAITS } from './draw.js';
import { heldOutStates } from './held-out.js';
import { perturbationsSchema, perturbState } from './perturbation.js';
import { familySchema } from './schema.js';

const GRIDS = {
  isotropic: createGrid({ shape: [64] }),
  axial: createGrid({ shape: [20, 17] }),
  '3D': createGrid({ shape: [16, 15, 15] }),
  'isotropic, with quarks,': createGrid({ shape: [32], nf: 1 }),
  'axial, with quarks,': createGrid({ shape: [20, 9], nf: 6 }),
};

function expectNormalised(grid: Grid, f: Float64Array) {
  const [gluons, quarks = []] = grids.speciesParts(grid, f);
  expect(gluons.every((value) => value > 0 && value < Infinity)).toBe(true);
  expect(quarks.every((value) => value >= 0 && value <= 1)).toBe(true);
  expect(grids.gridTemperature(grid, f)).toBeCloseTo(1, 9);
  expect(Math.hypot(...grids.restFrame(grid, f, { tolerance: 0 }).velocity)).toBeLessThan(1e-9);
  if (grid.symmetry !== 'none') return;
  const { pxx, pyy, pzz, energy } = moments(grid, f);
  grids.restFrame(grid, f).pressures.forEach((ordered, axis) => {
    expect(Math.abs([pxx, pyy, pzz][axis] - ordered) / energy).toBeLessThan(2e-3);
  });
}

/** The share of the energy that is not where equilibrium has it. */
function departure(grid: Grid, f: Float64Array) {
  const thermal = grids.thermalState(grid, 1);
  const distance = f.map((value, node) => Math.abs(value - thermal[node]));
  return moments(grid, distance).energy / moments(grid, thermal).energy;
}

describe.each(Object.entries(GRIDS))('on the %s grid', (_, grid) => {
  const kinds = Object.entries(FAMILY_TRAITS)
    .filter(([, { symmetry }]) => symmetry === 'isotropic' || grid.symmetry !== 'isotropic')
    .map(([kind]) => kind);

  it.each(kinds)('%s and its perturbations are positive, at rest and at T = 1', (kind) => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = createRandom(seed);
        const f = drawState(familySchema.parse({ kind }), grid, random);
        expectNormalised(grid, f);
        expectNormalised(grid, perturbState(grid, f, perturbationsSchema.parse({}), random));
      }),
      { seed: 1, numRuns: 8, endOnFailure: true },
    );
  });

  it('held-out states are distinct, out of equilibrium and within the cutoffs', () => {
    const states = heldOutStates(grid, 16, 0);
    expect(new Set(states.map(({ name }) => name)).size).toBe(16);
    expect(new Set(states.map(({ form }) => form)).size).toBeGreaterThanOrEqual(5);
    for (const { f, form, fromTrainingFamily } of states) {
      expectNormalised(grid, f);
      expect(fromTrainingFamily).toBe(false);
      expect(departure(grid, f), form).toBeGreaterThan(0.02);
      const tail = f.map((value, node) =>
        grid.shells[Math.floor(node / grid.rays)].p > 13 ? value : 0,
      );
      expect(moments(grid, tail).energy / moments(grid, f).energy, form).toBeLessThan(0.03);
    }
  });
});

describe('a family', () => {
  const grid = GRIDS.isotropic;
  const draw = (family: object, on = grid) =>
    drawState(familySchema.parse(family), on, createRandom(0));

  it('of peak and dip stays thermal away from both, since the dip takes what the peak adds', () => {
    const f = draw({
      kind: 'peak-and-dip',
      centre: [3, 5],
      width: [0.4, 0.5],
      energy: [0.05, 0.05],
    });
    expect(f[0] * Math.expm1(grid.p[0])).toBeCloseTo(1, 9);
    expect(departure(grid, f)).toBeGreaterThan(0.01);
    expect(departure(grid, f)).toBeLessThanOrEqual(0.1);
  });

  it('of Kurkela-Zhu states has ⟨pT⟩ as the root mean square of the transverse momentum', () => {
    const axial = createGrid({ shape: [200, 5], pmin: 0.001 });
    const f = draw({ kind: 'kurkela-zhu', squeeze: [2, 2], momentum: [3, 3] }, axial);
    const { p2, number } = moments(axial, f);
    expect(Math.sqrt(((2 / 3) * p2) / number)).toBeCloseTo(3, 2);
  });

  it('covers small and large departures from equilibrium, once perturbed', () => {
    const random = createRandom(0);
    const family = familySchema.parse({ kind: 'perturbed-thermal' });
    const departures = Array.from({ length: 200 }, () => {
      const f = drawState(family, grid, random);
      return departure(grid, perturbState(grid, f, perturbationsSchema.parse({}), random));
    });
    expect(Math.min(...departures)).toBeLessThan(0.01);
    expect(Math.max(...departures)).toBeGreaterThan(0.7);
  });

  it.each([
    [{ kind: 'kurkela-zhu' }, 'the grid 64 is isotropic'],
    [{ kind: 'peaks', centre: [500, 600] }, 'no particles between p = 0.01 and 15'],
    [{ kind: 'peak-and-dip', energy: [0.9, 0.99], width: [0.4, 0.4] }, 'smaller dips'],
    [{ kind: 'peaks', width: [2, 1] }, 'lower end first'],
    [{ kind: 'peaks', quarkShare: [0, 0.5] }, 'Set physics.nf, or leave out quarkShare'],
    [{ kind: 'peaks', widht: [1, 2] }, 'widht'],
  ])('such as %j is refused', (family, message) => {
    expect(() => draw(family)).toThrow(message);
  });

  it('supplies every third held-out state on request, whatever the count', () => {
    const families = [familySchema.parse({ kind: 'peaks' })];
    const states = heldOutStates(grid, 6, 0, families);
    expect(states.filter((state) => state.fromTrainingFamily).map(({ name }) => name)).toEqual([
      'peaks-1',
      'peaks-2',
    ]);
    expect(heldOutStates(grid, 4, 0, families)).toEqual(states.slice(0, 4));
    expect(heldOutStates(grid, 1, 1)[0].f).not.toEqual(states[0].f);
  });
});

describe('with three flavours, whose thermal share is 63/95,', () => {
  const grid = createGrid({ shape: [32], nf: 3 });
  const draws = (family: object, length: number, on = grid) =>
    Array.from({ length }, (_, seed) =>
      drawState(familySchema.parse(family), on, createRandom(seed)),
    );
  const sharesOf = (states: Float64Array[], on = grid) =>
    states.map((f) => grids.quarkShare(on, f));

  it.each([
    ['a family', () => draws({ kind: 'mixtures' }, 100)],
    ['the held-out states', () => heldOutStates(grid, 100, 0).map(({ f }) => f)],
  ])('the quarks of %s run from none at all to more than thermal', (_, states) => {
    const shares = sharesOf(states());
    const count = (low, high) => shares.filter((x) => x >= low && x <= high).length;
    expect(count(0, 0)).toBeGreaterThan(25);
    expect(count(1e-6, 63 / 95)).toBeGreaterThan(25);
    expect(count(63 / 95, 0.9)).toBeGreaterThan(5);
    expect(count(0, 0.9)).toBe(100);
  });

  it('a family keeps to its range of the share, or says that its forms cannot', () => {
    for (const share of sharesOf(draws({ kind: 'peaks', quarkShare: [0.95, 0.95] }, 10)))
      expect(share).toBeCloseTo(0.95, 10);
    const soft = { kind: 'peaks', centre: [0, 0], width: [0.4, 0.4], quarkShare: [0.5, 0.6] };
    expect(() => draws(soft, 1)).toThrow("Lower the family's quarkShare");
  });

  it('a thermal form with the thermal share is Bose-Einstein and Fermi-Dirac', () => {
    const wide = createGrid({ shape: [200], pmax: 30, nf: 3 });
    const thermal = { alpha: [1, 1], energy: [0, 0], quarkShare: [63 / 95, 63 / 95] };
    const [f] = draws({ kind: 'perturbed-thermal', ...thermal }, 1, wide);
    wide.shells.forEach(({ p }, at) => {
      expect(f[at] * (Math.exp(p) + (at < 200 ? -1 : 1))).toBeCloseTo(1, 3);
    });
  });

  it('no quarks stay exactly none through a boost, a turn and a ripple, and others stay below 1', () => {
    const full = createGrid({ shape: [10, 5, 6], nf: 3 });
    const strong = perturbationsSchema.parse({ amplitude: [3, 3], nearEquilibrium: 0 });
    const quarksOf = (quarkShare) =>
      draws({ kind: 'mixtures', quarkShare }, 4, full).flatMap((f, seed) =>
        [f, perturbState(full, f, strong, createRandom(seed))].flatMap((state) => [
          ...grids.speciesParts(full, state)[1],
        ]),
      );
    expect(new Set(quarksOf([0, 0]))).toEqual(new Set([0]));
    const most = Math.max(...quarksOf([0.9, 0.9]));
    expect(most).toBeGreaterThan(0.9);
    expect(most).toBeLessThanOrEqual(1);
  });
});
