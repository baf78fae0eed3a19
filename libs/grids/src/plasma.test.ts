import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as grids from './index.js';
import { between, largestRelativeError, misplacedEnergy, SEEDED } from './testing/states.js';

const ZETA_3 = 1.2020569031595942;
const DEGENERACY = 16 + 36;

/** Bose-Einstein gluons and Fermi-Dirac quarks, at a ξ that the test chooses. */
const withXi = (grid: grids.Grid, xi: (p: number, cosTheta: number) => number) =>
  grids.sampleOnGrid(grid, (p, cosTheta, _phi, { name }) =>
    name === 'gluon' ? 1 / Math.expm1(xi(p, cosTheta)) : 1 / (Math.exp(xi(p, cosTheta)) + 1),
  );

test('the occupancy at the ξ of an f is that f, for either statistics', () => {
  fc.assert(
    fc.property(fc.constantFrom(grids.GLUON, grids.QUARK), between(1e-6, 0.999), (species, f) => {
      expect(grids.occupancyAt(species, grids.xiOf(species, f)) / f).toBeCloseTo(1, 12);
    }),
    SEEDED,
  );
  expect([0, 1].map((f) => grids.xiOf(grids.QUARK, f)).every(Number.isFinite)).toBe(true);
});

test('the nodes of a grid for gluons alone do not name a plasma', () => {
  const { nodes } = grids.scaleGrid(grids.createGrid({ shape: [8] }), 2);
  expect(Object.keys(nodes)).toEqual(['p', 'cosTheta', 'phiCount']);
});

describe('a plasma of gluons and three flavours', () => {
  test('has the textbook number, energy, pressure and entropy in equilibrium', () => {
    const T = 1.3;
    const grid = grids.createGrid({ nf: 3, shape: [400, 3], pmin: 1e-3, pmax: 40, knee: 0.3 });
    const f = grids.thermalState(grid, T);
    const energy = (47.5 * Math.PI ** 2 * T ** 4) / 30;
    const ratios = [
      grids.moments(grid, f).number / (((16 + 27) * ZETA_3 * T ** 3) / Math.PI ** 2),
      grids.radialMoment(grid, f, 1) / energy,
      grids.energyMomentum(grid, f).tensor[3][3] / (energy / 3),
      grids.sphericalMoment(grid, f, { n: 2, l: 0, m: 0 }, 1).re / energy,
      grids.entropy(grid, f) / ((4 * energy) / (3 * T)),
    ];
    for (const ratio of ratios) expect(DEGENERACY * ratio).toBeCloseTo(1, 3);
    expect(grids.stefanBoltzmann(grid.plasma) * T ** 4).toBeCloseTo(energy, 10);
    expect(grids.landauTemperature(energy / DEGENERACY, grid.plasma)).toBeCloseTo(T, 12);
  });

  test('is cooler than gluons alone that hold the same energy', () => {
    const grid = grids.createGrid({ nf: 3, shape: [200], pmin: 1e-3, pmax: 30 });
    const f = grids.thermalState(grid, 1);
    grids.speciesParts(grid, f)[1].fill(0);
    expect(grids.gridTemperature(grid, f)).toBeCloseTo((16 / 47.5) ** 0.25, 3);
  });

  test('stays thermal on another grid, even where quarks are more than half full', () => {
    const from = grids.createGrid({ nf: 3, shape: [12, 5, 4] });
    const to = grids.createGrid({ nf: 3, shape: [17], pmin: 0.02, pmax: 18 });
    const moved = grids.interpolateState(
      from,
      withXi(from, (p) => p),
      to,
    );
    expect(
      largestRelativeError(
        moved,
        withXi(to, (p) => p),
      ),
    ).toBeLessThan(1e-10);

    const dense = (grid: grids.Grid) =>
      grids.sampleOnGrid(grid, (p, _cos, _phi, { name }) =>
        name === 'gluon' ? 1 / Math.expm1(p) : 1 / (Math.exp(p - 3) + 1),
      );
    const inner = grids.createGrid({ nf: 3, shape: [17, 3], pmin: 0.2, pmax: 12 });
    const error = largestRelativeError(
      grids.interpolateState(from, dense(from), inner),
      dense(inner),
    );
    expect(error).toBeLessThan(1e-10);
  });

  test('does not move to a grid for other species', () => {
    const [both, gluons] = [3, 0].map((nf) => grids.createGrid({ shape: [8], nf }));
    const f = grids.thermalState(gluons, 1);
    expect(() => grids.interpolateState(gluons, f, both)).toThrow('different species');
  });

  test('that flows has its velocity and temperature found, and is thermal at rest', () => {
    const [v, T] = [0.3, 1.1];
    const grid = grids.createGrid({ nf: 3, shape: [48, 41], pmin: 0.02, pmax: 30 });
    const f = withXi(grid, (p, cosTheta) => (p * (1 - v * cosTheta)) / Math.sqrt(1 - v * v) / T);
    const frame = grids.restFrame(grid, f);
    expect(frame.velocity[2]).toBeCloseTo(v, 2);
    expect(frame.temperature).toBeCloseTo(T, 2);
    const atRest = grids.toRestFrame(grid, f, frame, grid);
    expect(
      misplacedEnergy(
        grid,
        atRest,
        withXi(grid, (p) => p),
      ),
    ).toBeLessThan(5e-3);
  });

  test('keeps the number of each species when it is coarsened', () => {
    const [fine, coarse] = [[24, 7], [9]].map((shape) =>
      grids.createGrid({ nf: 3, shape, pmin: 0.1 }),
    );
    const quarksOn = (grid: grids.Grid, f: Float64Array) =>
      grids.moments(grid, f.slice().fill(0, 0, grid.size / 2)).number;
    const f = withXi(fine, (p, cosTheta) => p * (1 + cosTheta ** 2));
    const image = grids.createCoarsening(fine, coarse).apply(f);
    expect(quarksOn(coarse, image) / quarksOn(fine, f)).toBeCloseTo(1, 12);
  });

  test('may have an f above 1 for gluons, but is refused with its place for quarks', () => {
    const grid = grids.createGrid({ nf: 3, shape: [8], pmin: 0.5 });
    const f = grids.thermalState(grid, 1);
    grids.assertState(grid, f.with(0, 1.5));
    expect(() => grids.assertState(grid, f.with(8, 1.5))).toThrow(
      'f = 1.5 at species = quark, p = 0.5. Make f at most 1',
    );
  });
});

test('towards soft momenta the f of bosons rises as 1/p, and that of fermions stays below 1', () => {
  const { GLUON, occupancyAt, softerXi, xiOf } = grids;
  const atATenth = (species) => occupancyAt(species, softerXi(species, xiOf(species, 0.4), 0.1));
  expect(atATenth(GLUON)).toBeCloseTo(4, 12);
  expect(atATenth(grids.QUARK)).toBeCloseTo(0.4, 12);
});

test.each([1, 3, 6])('%i thermal flavours hold their share of the energy', (nf) => {
  const grid = grids.createGrid({ shape: [400], pmin: 1e-3, pmax: 40, nf });
  const f = grids.thermalState(grid, 1);
  expect(grids.flavoursOf(grid.plasma)).toBe(nf);
  expect(grids.quarkShare(grid, f)).toBeCloseTo((10.5 * nf) / (16 + 10.5 * nf), 4);
  const [gluons, quarks] = grids.speciesMoments(grid, f);
  expect(gluons.energy).toBeCloseTo(Math.PI ** 2 / 30, 3);
  expect(quarks.energy / gluons.energy).toBeCloseTo(7 / 8, 4);
});
