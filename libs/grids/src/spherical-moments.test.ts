import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createGrid } from './create-grid.js';
import * as grids from './index.js';
import { moments } from './moments.js';
import { differentialMoment, sphericalMoment } from './spherical-moments.js';
import { sampleCartesian, SEEDED, squeezed, turned, vectorWithin } from './testing/states.js';

describe('the moments M_nlm', () => {
  it('give the number, the energy and P_z of any state exactly', () => {
    const grid = createGrid({ shape: [12, 9, 7], equatorFocus: 1 });
    fc.assert(
      fc.property(vectorWithin(3), (angles) => {
        const f = sampleCartesian(grid, turned(squeezed([1, 1.5, 3]), angles));
        const M = (n: number, l: number) => sphericalMoment(grid, f, { n, l, m: 0 }, 2).re;
        const { number, energy, pxx, pyy, pzz } = moments(grid, f);
        expect(M(1, 0) * 8).toBeCloseTo(number, 14);
        expect((M(2, 0) / 3 + (2 * M(2, 2)) / 3) * 16).toBeCloseTo(pzz, 14);
        expect(pxx + pyy + pzz).toBeCloseTo(energy, 14);
      }),
      SEEDED,
    );
  });

  it.each([[[16]], [[16, 9]], [[16, 9, 8]]])('vanish for l > 0 in equilibrium on %j', (shape) => {
    const grid = createGrid({ shape });
    const f = grids.thermalState(grid, 1);
    for (let l = 1; l <= 4; l++) {
      for (let m = -l; m <= l; m++) {
        const { re, im } = sphericalMoment(grid, f, { n: 2, l, m }, 1);
        expect(Math.hypot(re, im)).toBeLessThan(1e-15);
      }
    }
    const { energy, pxx, pzz } = moments(grid, f);
    expect(pxx).toBeCloseTo(energy / 3, 14);
    expect(pzz).toBeCloseTo(energy / 3, 14);
  });

  it.each([
    [1, 1, (c: number) => Math.sqrt((1 - c * c) / 2)],
    [2, 1, (c: number) => Math.sqrt(1.5 * (1 - c * c)) * c],
    [2, 2, (c: number) => Math.sqrt(3 / 8) * (1 - c * c)],
    [4, 2, (c: number) => (Math.sqrt(10) / 8) * (1 - c * c) * (7 * c * c - 1)],
  ])('project on Y with l = %i and m = %i, conjugated and with no (−1)^m', (l, m, polar) => {
    const grid = createGrid({ shape: [8, 301, 8] });
    const f = grids.sampleOnGrid(grid, (_, c, phi) => 1 + polar(c) * Math.cos(m * phi - 0.4));
    const size = moments(grid, f).number / (2 * (2 * l + 1));
    const { re, im } = sphericalMoment(grid, f, { n: 1, l, m }, 1);
    expect(re / size).toBeCloseTo(Math.cos(0.4), 3);
    expect(im / size).toBeCloseTo(-Math.sin(0.4), 3);
    expect(sphericalMoment(grid, f, { n: 1, l, m: -m }, 1)).toEqual({ re, im: -im });
  });

  it('are differential in p, cos θ and φ', () => {
    const grid = createGrid({ shape: [400, 5, 6], pmin: 1e-3, pmax: 30 });
    const f = grids.sampleOnGrid(grid, (p, c, phi) => Math.exp(-p) * (2 + c) * (3 + Math.sin(phi)));
    const number = 6 / Math.PI ** 2;
    const exact = {
      p: (p: number) => (number * p * p * Math.exp(-p)) / 2,
      cosTheta: (c: number) => (number * (2 + c)) / 4,
      phi: (phi: number) => (number * (3 + Math.sin(phi))) / (6 * Math.PI),
    };
    for (const axis of ['p', 'cosTheta', 'phi'] as const) {
      const { nodes, re } = differentialMoment(grid, f, { n: 1, l: 0, m: 0 }, 1, axis);
      nodes.forEach((x, i) => expect(re[i] / exact[axis](x)).toBeCloseTo(1, 4));
    }
  });

  it('refuse indices that do not exist, or that the azimuths cannot resolve', () => {
    const grid = createGrid({ shape: [8, 5, 5] });
    const f = grids.thermalState(grid, 1);
    expect(() => sphericalMoment(grid, f, { n: 2, l: 1, m: 2 }, 1)).toThrow('|m| ≤ l');
    expect(() => sphericalMoment(grid, f, { n: 2, l: 5, m: 5 }, 1)).toThrow('at least 10');
  });
});
