import { InputError } from '@ektlab/base';
import { describe, expect, it } from 'vitest';
import { createGrid } from './create-grid.js';
import { assertState, sampleOnGrid } from './distribution.js';
import { gridFromNodes } from './grid.js';

describe('a grid', () => {
  it("has the paper's cutoffs in units of the temperature", () => {
    const ends = (shape: number[]) => {
      const { p } = createGrid({ shape, temperature: 2 });
      return [p[0], p.at(-1)];
    };
    expect(ends([64])).toEqual([0.02, 30]);
    expect(ends([32, 25, 25])).toEqual([0.2, 30]);
  });

  it.each([[[200]], [[200, 9]], [[200, 9, 6]]])(
    'of shape %j fills its shell of momenta',
    (shape) => {
      const { volume } = createGrid({ shape, pmin: 1, pmax: 3, equatorFocus: 2 });
      expect(volume.reduce((sum, x) => sum + x) / (26 / (6 * Math.PI ** 2))).toBeCloseTo(1, 4);
    },
  );

  it('lays states out as [p][cos θ][φ]', () => {
    const grid = gridFromNodes({ p: [1, 2, 3, 4], cosTheta: [-1, 0.5, 1], phiCount: 4 });
    const f = sampleOnGrid(grid, (p, cosTheta, phi) => 100 * p + 10 * cosTheta + phi / Math.PI);
    expect(f[2 * 12 + 1 * 4 + 3]).toBe(306.5);
  });

  it.each([
    [{ shape: [3] }, /3 nodes in p.*from 4/],
    [{ shape: [8, 1, 8] }, /1 nodes in cos θ/],
    [{ shape: [8.5] }, /whole number/],
    [{ shape: [8, 8, 8, 8] }, /4 axes/],
    [{ shape: [1000, 1000, 1000] }, /at most 4000000/],
    [{ shape: [8], pmin: 5, pmax: 2 }, /pmin is 5 and pmax is 2/],
  ])('refuses %j', (options, message) => {
    expect(() => createGrid(options)).toThrow(InputError);
    expect(() => createGrid(options)).toThrow(message);
  });

  it.each([
    [{ p: [1, 3, 2, 4], cosTheta: [0] }, /Node 2 in p is 2/],
    [{ p: [0, 1, 2, 3], cosTheta: [0] }, /Start above 0/],
    [{ p: [1, 2, 3, 4], cosTheta: [-0.9, 0, 0.9] }, /Include −1 and 1/],
  ])('refuses the nodes %j', (nodes, message) => {
    expect(() => gridFromNodes({ ...nodes, phiCount: 1 })).toThrow(message);
  });
});

describe('a state', () => {
  const grid = gridFromNodes({ p: [1, 2, 3, 4], cosTheta: [-1, 0, 1], phiCount: 1 });

  it.each([-0.5, NaN, Infinity])('with f = %d is refused, with its place', (value) => {
    const f = new Float64Array(12).fill(1).with(5, value);
    expect(() => assertState(grid, f)).toThrow(`f = ${value} at p = 2, cos_theta = 1`);
  });

  it('that is empty or of the wrong length is refused', () => {
    expect(() => assertState(grid, new Float64Array(12))).toThrow('zero on the whole grid');
    expect(() => assertState(grid, new Float64Array(5))).toThrow('5 values');
  });
});
