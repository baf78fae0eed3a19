import { gridFromNodes, gridTemperature, quarkShare } from '@ektlab/grids';
import { fingerprintOf } from '@ektlab/workspace';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../experiment/load.js';
import { loadOwnStates } from './own-states.js';

const load = (name, ...states) =>
  loadOwnStates(loadExperiment(name, [`refine.states=${JSON.stringify(states)}`]));
const f = '1/(exp(p/2)-1)';
const quarks = '1/(exp(p/2)+1)';

test("a user's state has the quarks of its formula, or none, at the plasma's unit temperature", async () => {
  const [thermal, empty] = await load('smoke-qcd', { f, quarks }, { f });
  const grid = gridFromNodes(thermal.grid);
  expect(quarkShare(grid, thermal.f)).toBeCloseTo(63 / 95, 2);
  expect(quarkShare(grid, empty.f)).toBe(0);
  expect(gridTemperature(grid, empty.f)).toBeCloseTo(1, 9);
  // Gluons that hold all the energy are (95/32)^¼ times as hot as the plasma.
  expect(empty.f[12] * Math.expm1(grid.p[12] / (95 / 32) ** 0.25)).toBeCloseTo(1, 1);
  expect(fingerprintOf(thermal)).not.toBe(fingerprintOf(empty));
});

test('quarks in an experiment of gluons are refused with their place', async () => {
  await expect(load('smoke', { f }, { f, quarks })).rejects.toThrow(
    /refine\.states\.1.*physics\.nf/,
  );
});
