import { gridFromNodes, moments } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../experiment/load.js';
import { startsInRange } from './starts.js';
import { validateStage } from './step.js';

const within = (...set: string[]) => loadExperiment('paper-night', ['grid.shape=12x9x8', ...set]);
const leastPressures = (experiment) =>
  startsInRange(experiment, 'validation', 12).map(({ grid, f }) => {
    const { energy, pzz } = moments(gridFromNodes(grid), f);
    return pzz / energy;
  });

test('held-out states lie inside validation.range, and another range draws new ones', () => {
  const [wide, narrow] = [0.01, 0.15].map((least) =>
    leastPressures(within(`validation.range.leastPressure=[${least}, 0.34]`)),
  );
  expect(Math.min(...wide)).toBeLessThan(0.14);
  expect(Math.min(...narrow)).toBeGreaterThan(0.14);
  expect(narrow).toHaveLength(12);
  expect(narrow.filter((pressure) => wide.includes(pressure))).toEqual([]);
});

test('a range without equilibrium, or without states, is refused before any work', () => {
  expect(() => within('validation.range.number=[1.1, 2]')).toThrow(/around 1/);
  expect(() =>
    validateStage.check(within('validation.range.peak=[1, 1]', 'validation.states=3')),
  ).toThrow(/inside validation.range/);
});
