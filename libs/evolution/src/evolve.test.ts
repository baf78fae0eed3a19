import { createGrid, equilibriumOf, moments, sampleOnGrid, thermalState } from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import { describe, expect, test } from 'vitest';
import { evolve } from './evolve.js';
import { STEPPERS } from './options.js';
import { kernelOf } from './testing/kernels.js';

const grid = createGrid({ shape: [24] });
const thermal = thermalState(grid, 1);
const doubled = thermal.map((f) => 2 * f);
const relaxing = () => kernelOf(grid, (f) => f.map((value, i) => 3 * (thermal[i] - value)));

describe.each(STEPPERS)('the stepper %s', (stepper) => {
  test('follows an exact solution, more closely at a smaller tolerance', async () => {
    const error = async (tolerance?: number) => {
      const frames = await evolve(relaxing(), doubled, {
        times: [0, 0.2, 0.2, 1],
        stepper,
        tolerance,
      });
      expect(frames.map(({ t }) => t)).toEqual([0, 0.2, 0.2, 1]);
      return Math.max(
        ...frames.map(({ t, f }) => Math.abs(f[5] / thermal[5] - 1 - Math.exp(-3 * t))),
      );
    };
    expect(await error()).toBeLessThan(0.003);
    expect(await error(1e-8)).toBeLessThan((await error()) / 10);
  });

  test("shows a kernel's own drift of energy, also while it keeps f positive", async () => {
    // The last node is driven below zero throughout.
    const rate = thermal.map((f, i) => (i === grid.size - 1 ? -100 * f : 0.1 * f));
    const [{ f }] = await evolve(
      kernelOf(grid, () => rate),
      thermal,
      { times: [1], stepper },
    );
    expect(Math.min(...f)).toBeGreaterThan(0);
    for (const name of ['energy', 'number']) {
      const expected = moments(grid, thermal)[name] + moments(grid, rate)[name];
      expect(moments(grid, f)[name]).toBeCloseTo(expected, 12);
    }
  });

  test.each([
    ['grows without bound', (f) => f.map((value) => value), 'multiplied the energy'],
    [
      'blows up at one node',
      (f) => f.map((value, i) => (i ? 0 : value ** 2)),
      'diverged at t = 0.01',
    ],
    ['is not finite', (f) => f.map(() => NaN), 'not finite'],
    ['turns to NaN later', (f) => f.map((value) => (f[0] > 150 ? NaN : value)), 'at t = 0.41'],
  ])('soon gives up on a kernel that %s', async (_, rate, message) => {
    const kernel = kernelOf(grid, rate);
    await expect(evolve(kernel, thermal, { times: [100], stepper })).rejects.toMatchObject({
      name: 'DivergenceError',
      message: expect.stringContaining(message),
    });
    expect(kernel.evaluations).toBeLessThan(20_000);
  });
});

describe.each([[[48]], [[20, 5]]])('the solver on the grid %j thermalises', (shape) => {
  test.each([
    ['a step', (p) => (p < 2 ? 1 : 0), 0.8, 10],
    ['a hollow shell', (p) => (p > 3 && p < 4 ? 0.2 : 0), 1, 10],
    ['a narrow peak', (p) => Math.exp(-(((p - 3) / 0.2) ** 2)), 1.1, 10],
    ['a state over-occupied 10⁴ times', (p) => 1e4 * Math.exp(-p * p), 5, 10],
    ['a state under-occupied 10³ times', (p) => 1e-3 * Math.exp(-((p - 4) ** 2)), 0.5, 10],
    ['a state at strong coupling', (p) => 0.5 / Math.expm1(p), 1, 300],
    ['a state at weak coupling', (p) => Math.exp(-p * p) / p, 0.5, 0.3],
  ])('%s, with positive f and constant energy', async (_, distribution, temperature, lambda) => {
    const grid = createGrid({ shape, temperature });
    const f0 = sampleOnGrid(grid, (p, cos) => distribution(p * (1 + 0.2 * cos ** 2)));
    const events = grid.rays > 1 ? 2048 : undefined;
    const solver = await createSolver({ grid, physics: { lambda }, events, workers: 1 });
    const times = [1e-4, 1e-2, 1].map((share) => (share * 2e4) / (lambda ** 2 * temperature));
    const frames = await evolve(solver, f0, { times });
    const expected = moments(grid, equilibriumOf(grid, f0));
    for (const { f } of frames) {
      expect(Math.min(...f)).toBeGreaterThan(0);
      expect(Math.abs(moments(grid, f).energy / expected.energy - 1)).toBeLessThan(1e-10);
    }
    const last = moments(grid, frames[2].f);
    for (const name of ['invP', 'p2', 'pzz']) expect(last[name] / expected[name]).toBeCloseTo(1, 3);
  });
});

describe('the stiff stepper', () => {
  async function counted(grid, options, f0, times, changes = {}) {
    const solver = await createSolver({ grid, workers: 1, ...options });
    let evaluations = 0;
    const evaluate = (f) => (evaluations++, solver.evaluate(f));
    const frames = await evolve({ ...solver, evaluate, ...changes }, f0, { times });
    return { evaluations, last: moments(grid, frames[frames.length - 1].f) };
  }

  test('gives the same answer without a Jacobian, in more evaluations', async () => {
    const informed = await counted(grid, {}, doubled, [1]);
    const blind = await counted(grid, {}, doubled, [1], { linearize: undefined });
    expect(informed.evaluations).toBeLessThan(80);
    expect(blind.evaluations).toBeGreaterThan(informed.evaluations);
    expect(Math.abs(blind.last.number / informed.last.number - 1)).toBeLessThan(1e-3);
    expect(blind.last.energy / informed.last.energy).toBeCloseTo(1, 10);
  });

  test('does not crawl at a coupling so weak that elastic scattering is stiff', async () => {
    const { evaluations } = await counted(grid, { physics: { lambda: 1e-3 } }, doubled, [1e9]);
    expect(evaluations).toBeLessThan(1500);
  });

  const sphere = createGrid({ shape: [12, 7, 6] });
  const squeezed = sampleOnGrid(sphere, (p, cos) => 1 / Math.expm1(p * (0.7 + cos ** 2)));

  test('takes about as many steps with noisy events as with many', async () => {
    const [noisy, quiet] = [
      await counted(sphere, { events: 2 ** 10 }, squeezed, [3]),
      await counted(sphere, { events: 2 ** 15 }, squeezed, [3]),
    ];
    expect(noisy.evaluations).toBeLessThan(2 * quiet.evaluations);
  });

  test('reaches any late time in bounded work', async () => {
    const { evaluations, last } = await counted(sphere, { events: 2 ** 10 }, squeezed, [1e6]);
    expect(evaluations).toBeLessThan(2000);
    expect(last.pzz / last.energy).toBeCloseTo(1 / 3, 6);
  });
});

test('frames and progress are reported in order, and the initial state is left alone', async () => {
  const f0 = doubled.slice();
  const [reached, reported] = [[], []] as [number[], unknown[]];
  const frames = await evolve(relaxing(), f0, {
    times: [0, 1],
    onProgress: (t) => reached.push(t),
    onFrame: (frame) => reported.push(frame),
  });
  expect(reported).toEqual(frames);
  expect(reached).toEqual(reached.toSorted((a, b) => a - b));
  expect(reached.at(-1)).toBe(1);
  frames[0].f.fill(0);
  expect(f0).toEqual(doubled);
});

test('a signal from a timer ends an evolution whose kernel never yields', async () => {
  const oscillating = kernelOf(grid, (f) => f.map((value, i) => 1e4 * (doubled[i] - value)));
  const options = { times: [1e3], stepper: 'rk4', signal: AbortSignal.timeout(1) } as const;
  await expect(evolve(oscillating, thermal, options)).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('without collisions or expansion nothing changes, and the kernel is not asked', async () => {
  const kernel = relaxing();
  expect((await evolve(kernel, doubled, { times: [5], collisions: false }))[0].f).toEqual(doubled);
  expect(kernel.evaluations).toBe(0);
});

test.each([
  [{ times: [] }, 'no times'],
  [{ times: [1, 0.5] }, 'Time 2 is 0.5'],
  [{ times: [-1] }, 'Time 1 is -1'],
  [{ times: [NaN] }, 'times.0 is NaN'],
  [{ times: [1], stepper: 'bdf' }, "stepper is 'bdf'"],
  [{ times: [1], tolerance: 0 }, 'tolerance is 0'],
  [{ times: [0, 1], expansion: 'bjorken' }, 'Start above 0'],
  [{ times: [1, 2], expansion: 'bjorken' }, 'is isotropic'],
])('the options %j are refused', async (options, message) => {
  await expect(evolve(relaxing(), thermal, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('a large kernel that is too rough to follow is given up within thousands of evaluations', async () => {
  const large = createGrid({ shape: [12, 5, 6] });
  const rest = thermalState(large, 1);
  const chattering = kernelOf(large, (f) =>
    f.map((value, i) => 50 * rest[i] * Math.sign(rest[i] - value)),
  );
  const start = rest.map((f) => 1.1 * f);
  await expect(evolve(chattering, start, { times: [10] })).rejects.toThrow(/no headway/);
  expect(chattering.evaluations).toBeLessThan(10_000);
});

describe('a kernel that takes a negative tail', () => {
  const tail = (depth: number) => thermal.map((f, i) => (grid.p[i] > 9 ? -depth * f : f));
  function headingFor(end: Float64Array, seen: Float64Array[] = []) {
    const rate = (f) => (seen.push(f), f.map((value, i) => 3 * (end[i] - value)));
    return { ...kernelOf(grid, rate), negativeTail: true };
  }
  const options = { times: [10], onViolation() {} };

  test('goes on from it, and reports a positive f with the same invP, number, energy and p2', async () => {
    const seen = [];
    const [{ f }] = await evolve(headingFor(tail(0.5), seen), thermal, options);
    expect(seen.at(-1).at(-2) / tail(0.5).at(-2)).toBeCloseTo(1, 2);
    expect(Math.min(...f)).toBeGreaterThan(0);
    for (const name of ['invP', 'number', 'energy', 'p2']) {
      expect(moments(grid, f)[name] / moments(grid, tail(0.5))[name]).toBeCloseTo(1, 4);
    }
  });

  test('breaks down once the tail is no longer slight', async () => {
    await expect(evolve(headingFor(tail(15)), thermal, options)).rejects.toThrow(/f is negative/);
  });
});
