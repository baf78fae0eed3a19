import { createGrid, moments, thermalState } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { compareCase } from './compare.js';
import { observe as observeAs } from './observe.js';
import { isGivenUp } from './observe-starts.js';

const grid = createGrid({ shape: [16] });
const f = thermalState(grid, 1);
const start = { name: 'a', grid: grid.nodes, f, times: [0, 1, 2], expansion: false };

function kernelOf(rate) {
  const kernel = { grid, calls: 0 };
  kernel.evaluate = async (state) => {
    kernel.calls++;
    return { elastic: state.map(rate), inelastic: new Float64Array(grid.size) };
  };
  return kernel;
}

/** Its energy passes ten times the first at t = ln 10 / rate. */
const growing = (rate) => kernelOf((value) => rate * value);
const observe = (kernel, more = {}, onProgress = () => {}) =>
  observeAs('member', kernel, { start, curves: true, ...more }, onProgress);

test('members that all break down keep their curves up to then, and say when', async () => {
  const solver = await observeAs('solver', growing(0.01), { start, curves: true }, () => {});
  const members = [await observe(growing(1.5)), await observe(growing(3))];
  const { moments: whole, failures, beforeBreakdown } = compareCase({ start, solver, members });

  expect(whole).toEqual({});
  expect(failures[0].message).toMatch(/multiplied the energy/);
  expect(failures[0].t).toBeCloseTo(Math.log(10) / 1.5, 0);
  expect(failures.map((failure) => failure.moments.energy.length)).toEqual([2, 1]);
  expect(beforeBreakdown.times).toEqual([0, 1]);
  const { energy } = moments(grid, f);
  expect(beforeBreakdown.moments.energy.mean[1] / energy).toBeCloseTo(Math.exp(1.5), 1);
  expect(beforeBreakdown.moments.energy.solver[1] / energy).toBeCloseTo(Math.exp(0.01), 3);
  expect(beforeBreakdown.profiles[0].frames[1].mean[5] / f[5]).toBeCloseTo(Math.exp(1.5), 1);
});

test('a breakdown on the way to the late time counts its time from the start', async () => {
  const shares = [];
  const broken = await observe(growing(0.5), { lateTime: 32 }, (share) => shares.push(share));
  // The energy is watched anew from t = 2.
  expect(broken.t).toBeGreaterThan(2 + Math.log(10) / 0.5);
  expect(broken.failure).toContain(`t = ${Number(broken.t.toPrecision(4))}`);
  expect(broken.partial.late.times).toEqual([0, 1, 2, 4]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(3 / 6);
  expect(shares.at(-1)).toBeLessThan(4 / 6);
});

test('a member that crawls is given up within a few hundred steps', async () => {
  const chattering = kernelOf((value, i) => (value > 0.9 * f[i] ? -f[i] : f[i]) * 1e3);
  let steps = 0;
  const broken = await observe(chattering, {}, () => steps++);
  expect(broken.failure).toMatch(/no headway/);
  expect(steps).toBeLessThan(1000);
});

test('only the breakdowns before a state decide whether a member is tried on it', () => {
  expect([0, 1, 2, 3].filter((start) => isGivenUp([4, 0, 2], start, 1))).toEqual([3]);
  expect(isGivenUp([], 5, 1)).toBe(false);
});
