import { createGrid, energyMomentum, withoutMomentum } from '@ektlab/grids';
import { expect, it } from 'vitest';
import { sample } from '../../testing/untrained.js';
import { createFrameFinder } from './frame.js';

const grid = createGrid({ shape: [32, 25, 25] });

function atRest(form) {
  const f = withoutMomentum(grid, sample(grid, form));
  const { current } = energyMomentum(grid, f);
  return { current: current[1] / current[0], frame: createFrameFinder(grid)(f) };
}

it('does not mirror a narrow beam for the current that an odd number of azimuths feigns', () => {
  const { current, frame } = atRest((x, y, z) => {
    const size = Math.hypot(x, 6.5 * y, 7.5 * z);
    return Math.exp(-(size ** 2) / 30) / size;
  });
  expect(current).toBeLessThan(-0.01);
  expect(frame.isIdentity).toBe(true);
});

it('mirrors a broad state that has as much of a real current', () => {
  const { current, frame } = atRest((x, y, z) => {
    const p = Math.hypot(x, 1.05 * y, 1.1 * z);
    return Math.exp(-p) * (1 - (0.3 * x * Math.exp(-p / 2)) / p);
  });
  expect(current).toBeLessThan(-0.01);
  expect(frame.lorentz[1][1]).toBeCloseTo(-1, 3);
});
