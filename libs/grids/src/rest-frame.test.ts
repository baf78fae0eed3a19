import { createRandom, dot } from '@ektlab/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ratesFromRestFrame, toRestFrame } from './change-of-frame.js';
import { createGrid } from './create-grid.js';
import { energyMomentum } from './energy-momentum.js';
import * as grids from './index.js';
import { restFrame } from './rest-frame.js';
import * as states from './testing/states.js';

const { between, misplacedEnergy, moving, sampleCartesian, SEEDED, squeezed, turned } = states;
const { vectorWithin } = states;

const grid = createGrid({ shape: [32, 25, 25], pmax: 20 });
const IDENTITY = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)));

/** Three different pressures, and a current along every axis. */
const lopsided: states.Cartesian = (p) =>
  squeezed([1, 1.3, 1.7])(p) * (1 + (0.1 * (p[0] + p[1] + p[2])) / (0.5 + dot(p, p)));

describe('the rest frame', () => {
  it('of a boosted thermal state is thermal at T = 1', () => {
    fc.assert(
      fc.property(vectorWithin(0.25), between(0.6, 1.1), (velocity, temperature) => {
        const f = sampleCartesian(grid, moving(states.thermal(temperature), velocity));
        const frame = restFrame(grid, f);
        expect(Math.hypot(...frame.velocity.map((v, i) => v - velocity[i]))).toBeLessThan(3e-3);
        expect(Math.abs(frame.temperature / temperature - 1)).toBeLessThan(2e-3);
        const resting = toRestFrame(grid, f, frame, grid);
        expect(misplacedEnergy(grid, resting, grids.thermalState(grid, 1))).toBeLessThan(0.01);
      }),
      SEEDED,
    );
  });

  it('is a Lorentz transformation to eigenvectors, with P_z < P_y < P_x and J > 0', () => {
    fc.assert(
      fc.property(vectorWithin(0.5), vectorWithin(3), (velocity, angles) => {
        const f = sampleCartesian(grid, moving(turned(lopsided, angles), velocity));
        const { lorentz, energy, pressures } = restFrame(grid, f);
        const { tensor, current } = energyMomentum(grid, f);
        const product = (a: number[], b: number[]) => dot(a.slice(1), b.slice(1)) - a[0] * b[0];
        const columns = [0, 1, 2, 3].map((i) => lorentz.map((row) => row[i]));
        columns.forEach((u, i) => {
          const eigenvalue = [-energy, ...pressures][i];
          u.forEach((x, mu) => expect(product(tensor[mu], u)).toBeCloseTo(eigenvalue * x, 11));
          expect(product(u, u)).toBeCloseTo(i === 0 ? -1 : 1, 12);
          if (i > 0) expect(product(u, current)).toBeGreaterThan(0);
        });
        expect(pressures).toEqual(pressures.toSorted((a, b) => b - a));
      }),
      SEEDED,
    );
  });

  it('gives the same state however it was turned, boosted and rescaled', () => {
    const atRest = (state: states.Cartesian, scale: number) => {
      const own = grids.scaleGrid(grid, scale);
      const f = sampleCartesian(own, (p) => state(p.map((x) => x / scale)));
      return toRestFrame(own, f, restFrame(own, f), grid);
    };
    const expected = atRest(lopsided, 1);
    fc.assert(
      fc.property(
        vectorWithin(0.2),
        vectorWithin(3),
        between(0.1, 50),
        (velocity, angles, scale) => {
          const f = atRest(moving(turned(lopsided, angles), velocity), scale);
          // The trapezoid rule on 25 nodes in cos θ misjudges T^μν by about this much.
          expect(misplacedEnergy(grid, f, expected)).toBeLessThan(0.015);
        },
      ),
      SEEDED,
    );
  });

  it.each([[[1, 1, 1]], [[1, 1, 2]], [[1, 2, 2]]])(
    'of a state at rest, squeezed by %j, is not turned by rounding noise',
    (factors) => {
      const random = createRandom(1);
      const f = sampleCartesian(grid, squeezed(factors)).map(
        (x) => x * (1 + 1e-9 * random.normal()),
      );
      const frame = restFrame(grid, f, { tolerance: factors[1] === 1 ? undefined : 2e-3 });
      expect(frame.isIdentity).toBe(true);
      frame.lorentz.flat().forEach((x, i) => expect(x).toBeCloseTo(IDENTITY.flat()[i], 15));
      expect(toRestFrame(grid, f, frame)).toEqual(f);
      const unitGrid = grids.scaleGrid(grid, 1 / frame.temperature);
      expect(grids.gridTemperature(unitGrid, f)).toBeCloseTo(1, 12);
    },
  );

  it('is stable under noise when two pressures are equal and the order is wrong', () => {
    const stretched = sampleCartesian(grid, squeezed([2, 2, 1]));
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = createRandom(seed);
        const f = stretched.map((x) => x * (1 + 1e-9 * random.normal()));
        const expected = [1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0];
        restFrame(grid, f)
          .lorentz.flat()
          .forEach((x, i) => expect(x).toBeCloseTo(expected[i], 7));
      }),
      SEEDED,
    );
  });

  it('leaves the axes alone when not asked to orient', () => {
    const f = sampleCartesian(grid, turned(squeezed([2, 1.4, 1]), [0, 0, 1]));
    const still = grids.withoutMomentum(grid, f);
    expect(restFrame(grid, still, { orient: false }).isIdentity).toBe(true);
    expect(restFrame(grid, still).isIdentity).toBe(false);
  });

  it('boosts along the axis of an axial grid', () => {
    const axial = createGrid({ shape: [32, 65] });
    const f = sampleCartesian(axial, moving(states.thermal(0.7), [0, 0, -0.4]));
    const frame = restFrame(axial, f);
    expect(frame.velocity[2]).toBeCloseTo(-0.4, 2.5);
    const resting = toRestFrame(axial, f, frame, axial);
    expect(misplacedEnergy(axial, resting, grids.thermalState(axial, 1))).toBeLessThan(3e-3);
  });

  it('does not exist for a single beam, and says so', () => {
    const axial = createGrid({ shape: [8, 9] });
    const beam = grids.sampleOnGrid(axial, (_, cosTheta) => Number(cosTheta === 1));
    expect(() => restFrame(axial, beam)).toThrow('no rest frame');
  });
});

describe('rates', () => {
  it('go to the rest frame and back as p ∂f/∂t is a scalar of dimension two', () => {
    const shape = (p: readonly number[]) => lopsided(p) * (2 - Math.hypot(...p));
    fc.assert(
      fc.property(vectorWithin(0.2), vectorWithin(3), (velocity, angles) => {
        const inLab = (scalar: states.Cartesian) => moving(turned(scalar, angles), velocity);
        const frame = restFrame(grid, sampleCartesian(grid, inLab(lopsided)));
        const T = frame.temperature;
        const scalar = inLab((p) => Math.hypot(...p) * shape(p));
        const lab = sampleCartesian(grid, (p) => scalar(p) / Math.hypot(...p));
        const resting = sampleCartesian(grid, (q) => {
          const momentum = [Math.hypot(...q), ...q].map((x) => x * T);
          const [, ...p] = frame.lorentz.map((row) =>
            row.reduce((s, x, i) => s + x * momentum[i], 0),
          );
          return scalar(p) / (T * momentum[0]);
        });
        const there = grids.ratesToRestFrame(grid, lab, frame, grid);
        const back = ratesFromRestFrame(grid, resting, frame, grid);
        // The boost narrows the state to a few rays, so the way there is the less accurate.
        expect(misplacedEnergy(grid, there, resting)).toBeLessThan(0.015);
        expect(misplacedEnergy(grid, back, lab)).toBeLessThan(3e-3);
      }),
      { ...SEEDED, numRuns: 3 },
    );
  });

  it('only scale with T for a state at rest on a scaled grid', () => {
    const unit = createGrid({ shape: [16] });
    const own = grids.scaleGrid(unit, 3);
    const frame = restFrame(own, grids.thermalState(own, 3));
    const rates = unit.p.map(Math.sin);
    ratesFromRestFrame(unit, rates, frame, own).forEach((rate, i) =>
      expect(rate).toBeCloseTo(3 * rates[i], 12),
    );
  });
});
