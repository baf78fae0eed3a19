import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { GLUON, GLUON_PLASMA } from '@ektlab/grids';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import type { InitialEvent } from '../fields/event.js';
import { largestDifference } from '../fields/statistics.js';
import { createTensorField, setTensorAt, TENSOR_COMPONENTS } from '../fields/tensor.js';
import { energyPerMoment, temperatureOf } from '../fields/units.js';
import { planTransport } from '../plan/plan.js';
import { tensorOfRays } from '../rays/rays.js';
import { nodeMomenta, rayMoments } from '../solver/nodes.js';
import { solverCollisions } from '../solver/solver.js';
import { eventOf, failedCells, lumps, movingCell } from '../testing/cases.js';
import { runPlan, transport, type TransportOptions } from './transport.js';

const FIXED = { fixedGrid: true, azimuths: 24, polarStep: 0.5, timeStep: 0.2, shifts: 1 };
const RTA = { times: [0.3, 1.5], collisions: rtaCollisions(0.2), workers: 1, ...FIXED };
const solver = await solverCollisions({ events: 1024, momenta: 12, nodes: 16, polars: 4 });
const SOLVER = { ...RTA, times: [0.5, 0.7], collisions: solver, azimuths: 8, timeStep: 0.5 };

async function lastFrame(event: InitialEvent, options: Partial<TransportOptions> = {}) {
  const { frames } = await transport(event, { ...RTA, ...options });
  return frames[frames.length - 1];
}

describe('symmetry', () => {
  it.each([
    { name: 'rta', cells: 15, options: RTA },
    { name: 'solver', cells: 3, options: SOLVER },
  ])('turns and mirrors the result of $name with the event', async ({ cells, options }) => {
    const run = async (energyAt: typeof lumps) =>
      (await lastFrame(eventOf(6, [cells, cells], energyAt), options)).tensor;
    const own = await run(lumps);
    const turned = await run((x, y) => lumps(y, -x));
    const mirrored = await run((x, y) => lumps(-x, y));
    const expectImage = (image: Float64Array, of: Float64Array, sign: number, turn: boolean) => {
      const expected = of.map((_, cell) => {
        const [x, y] = [cells - 1 - (cell % cells), Math.floor(cell / cells)];
        return sign * of[turn ? x * cells + y : y * cells + x];
      });
      expect(largestDifference(image, expected) / Math.max(...own.tt)).toBeLessThan(1e-5);
    };
    expectImage(turned.tt, own.tt, 1, true);
    expectImage(turned.tx, own.ty, -1, true);
    expectImage(turned.xy, own.xy, -1, true);
    expectImage(mirrored.zz, own.zz, 1, false);
    expectImage(mirrored.tx, own.tx, -1, false);
  });

  it('gives a slab the result of a periodic grid that is uniform along y', async () => {
    const slabOf = (ny: number) =>
      lastFrame(
        eventOf(8, [16, ny], (x) => 1 + lumps(x, 0)),
        { periodic: true },
      );
    const [slab, grid] = [await slabOf(1), await slabOf(3)];
    expect(largestDifference(slab.tensor.tt, grid.tensor.tt.subarray(16))).toBeLessThan(1e-4);
    expect(slab.observables.energy / grid.observables.energy).toBeCloseTo(1, 5);
  });

  it.each([false, true])(
    'does not depend on the vacuum around an event (periodic: %s)',
    async (periodic) => {
      const inner = (x: number, y: number) => (Math.hypot(x, y) < 3 ? lumps(x, y) : 0);
      const small = await lastFrame(eventOf(14, [28, 28], inner), { azimuths: 8 });
      const large = await lastFrame(eventOf(50, [100, 100], inner), { azimuths: 8, periodic });
      expect(large.observables.centralTtt / small.observables.centralTtt).toBeCloseTo(1, 5);
      expect(large.observables.v2).toBeCloseTo(small.observables.v2, 6);
    },
  );

  it('turns an elliptic shape into v₂ and a triangular one into v₃', async () => {
    const [two, three] = await Promise.all(
      [2, 3].map(async (n) => {
        const shape = (x: number, y: number) =>
          80 * Math.exp(-(x * x + y * y) * (1 + 0.5 * Math.cos(n * Math.atan2(y, x))));
        return (await lastFrame(eventOf(8.5, [17, 17], shape))).observables;
      }),
    );
    expect(two.v2 / two.anisotropyRe).toBeCloseTo(1, 0);
    expect(two.v3).toBeLessThan(1e-6);
    expect(three.v3).toBeGreaterThan(0.01);
    expect(three.v2).toBeLessThan(three.v3 / 5);
  });
});

describe('hard events', () => {
  const hotCell = (cells: number) => eventOf(cells, [cells, cells], (x, y) => (x || y ? 0 : 500));

  it.each([0.08, 1])('run one hot cell in a vacuum to 10 fm at η/s = %f', async (etaOverS) => {
    const options = { times: [0.2, 10], collisions: rtaCollisions(etaOverS), azimuths: 16 };
    const frame = await lastFrame(hotCell(29), options);
    expect(failedCells(frame)).toBe(0);
    expect(Math.abs(frame.observables.imbalance)).toBeLessThan(1e-4);
    expect(frame.observables.meanFlow).toBeGreaterThan(0.8);
  });

  it('run one hot cell with the solver, and report the beams that it cannot resolve', async () => {
    const frame = await lastFrame(hotCell(5), { ...SOLVER, times: [0.5, 2] });
    expect(failedCells(frame)).toBe(0);
    expect(Math.abs(frame.observables.imbalance)).toBeLessThan(1e-5);
    expect(frame.observables.outsideValidity).toBeGreaterThan(0);
  });

  it('show in which cells the collisions were outside their range', async () => {
    const outsideWhereDense = {
      ...RTA.collisions,
      create: (settings, run) => ({
        ...RTA.collisions.create(settings, run),
        prepare:
          ({ rays }) =>
          (cells) =>
            cells.map((values) => Number(tensorOfRays(rays, values).tt > 20)),
      }),
    };
    const event = eventOf(9, [15, 15], lumps);
    const { frames } = await transport(event, {
      ...RTA,
      times: [1, 1.001],
      collisions: outsideWhereDense,
    });
    const dense = event.energy.map((energy) => (energy > 20 ? energy : 0));
    expect(frames[0].outside).toEqual(dense.map(() => 0));
    expect(frames[1].outside).toEqual(dense.map(Math.sign));
    const [part, whole] = [dense, event.energy].map((each) => each.reduce((a, b) => a + b));
    expect(frames[1].observables.outsideValidity).toBeCloseTo(part / whole, 3);
  });

  it('name each limit that much of the energy has passed, with the mean value there', async () => {
    const limits = ['T^ττ', 'the rim'].map((quantity) => ({ quantity, end: 'most', bound: 20 }));
    const passedBy = (value) =>
      value > 20 ? { limit: 0, value } : value < 1e-3 ? { limit: 1, value } : 0;
    const collisions = {
      ...RTA.collisions,
      limits,
      create: (settings, run) => ({
        ...RTA.collisions.create(settings, run),
        prepare: (step) => (cells) => cells.map((own) => passedBy(tensorOfRays(step.rays, own).tt)),
      }),
    };
    const event = eventOf(3, [3, 1], (x) => [10, 30, 60][Math.round(x + 1)]);
    const options = { ...RTA, times: [1, 1.0001], periodic: true, collisions };
    expect((await transport(event, options)).warnings).toEqual([
      expect.stringContaining(
        'By 1 fm, T^ττ was about 50 in 90% of the energy, where the most is 20. Check',
      ),
    ]);
  });

  it('warn of an event that the edge cuts off, and count what leaves', async () => {
    const event = eventOf(4, [10, 10], lumps);
    const { frames, plan, warnings } = await transport(event, { ...RTA, times: [0.2, 10] });
    expect(plan.warnings).toEqual([expect.stringMatching(/cut off/)]);
    expect(warnings).toEqual([expect.stringMatching(/left through/)]);
    expect(failedCells(frames[1])).toBe(0);
    expect(frames[1].observables.outsideValidity).toBeLessThan(1e-3);
    expect(Math.abs(frames[1].observables.imbalance)).toBeLessThan(1e-4);
    const periodic = await transport(event, { ...RTA, periodic: true });
    expect([...periodic.plan.warnings, ...periodic.warnings]).toEqual([]);
  });

  it.each([RTA, SOLVER])('give zeros for an empty event', async (options) => {
    const { observables } = await lastFrame(
      eventOf(4, [5, 5], () => 0),
      options,
    );
    expect(new Set(Object.values(observables))).toEqual(new Set([0]));
  });
});

describe('a start from a whole tensor', () => {
  it('matches the output of another run, and goes on as that does', async () => {
    const event = eventOf(9, [15, 15], lumps);
    const { frames } = await transport(event, { ...RTA, times: [0.3, 1, 1.5] });
    const restart = { lattice: event.lattice, tensor: frames[1].tensor };
    const { frames: later, mismatch } = await transport(restart, { ...RTA, times: [1, 1.5] });
    expect(Math.max(...Object.values(mismatch ?? { absent: 1 }))).toBeLessThan(1e-4);
    const { tt } = frames[2].tensor;
    expect(largestDifference(later[1].tensor.tt, tt) / Math.max(...tt)).toBeLessThan(0.01);
  });

  it('keeps T^τμ where P_L is negative, and reports the stress that is left', async () => {
    const tensor = createTensorField(1);
    setTensorAt(tensor, 0, { tt: 10, tx: 2, ty: -1, xx: 6, xy: 0, yy: 6, zz: -2 });
    const { frames, mismatch } = await transport({ ...movingCell(1, 0), tensor }, RTA);
    for (const name of TENSOR_COMPONENTS.slice(0, 3)) {
      expect(frames[0].tensor[name][0]).toBeCloseTo(tensor[name][0], 5);
    }
    expect(mismatch?.stress).toBeCloseTo(Math.sqrt(6) / 10, 3);
  });

  it('reports a negative energy and a spacelike momentum', async () => {
    const tensor = createTensorField(2);
    setTensorAt(tensor, 0, { tt: 3, tx: 4, ty: 0, xx: 1, xy: 0, yy: 1, zz: 1 });
    tensor.tt[1] = -1;
    const { frames, mismatch } = await transport(
      { lattice: eventOf(2, [2, 1], () => 0).lattice, tensor },
      RTA,
    );
    expect(mismatch?.energy).toBeCloseTo(0.25, 5);
    expect(mismatch?.momentum).toBeCloseTo(0.26, 1);
    expect(failedCells(frames[1])).toBe(0);
  });
});

describe('a run', () => {
  const event = eventOf(8, [24, 24], lumps);

  it.each([
    { event: eventOf(9, [56, 56], lumps), options: { ...RTA, timeStep: 0.15 } },
    { event: eventOf(6, [3, 3], lumps), options: SOLVER },
  ])('gives the same bits on two threads as on one', async ({ event, options }) => {
    const two = await transport(event, { ...options, workers: 2 });
    expect(two.plan.workers).toBe(2);
    expect(isDeepStrictEqual(two.frames, (await transport(event, options)).frames)).toBe(true);
  });

  it('shows observers each step of the solver, after saying how long it will take', async () => {
    const heard: string[] = [];
    let number = 0;
    await lastFrame(
      eventOf(1, [1, 1], () => 20),
      {
        ...SOLVER,
        start: 'thermal',
        geometry: 'box',
        onEstimate: (seconds) => heard.push(seconds > 0 ? 'estimate' : 'none'),
        observers: [
          {
            afterFlight: () => heard.push('flight'),
            afterCollisions({ time, rays }, state) {
              heard.push('collisions');
              const [{ values }] = state.cells();
              number = rayMoments(values, nodeMomenta(state.run, 16, time).p, rays.count, 2)[0];
            },
          },
        ],
      },
    );
    expect(heard).toEqual(['estimate', 'flight', 'flight', 'collisions', 'flight']);
    expect(number / energyPerMoment(GLUON) / temperatureOf(GLUON_PLASMA, 20) ** 3).toBeCloseTo(
      2.404,
      2,
    );
  });

  it('runs one plan many times, also with other collisions', async () => {
    const plan = await planTransport(event, RTA);
    const [first, again] = [await runPlan(plan), await runPlan(plan)];
    expect(isDeepStrictEqual(first.frames, again.frames)).toBe(true);
    const { frames } = await runPlan(plan, { collisions: rtaCollisions(0.3) });
    expect(frames[1].observables.work).toBeLessThan(0.95 * first.frames[1].observables.work);
  });

  it('reports rising progress, and stops when told to', async () => {
    const fractions: number[] = [];
    await lastFrame(event, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('Enough.'));
    await expect(lastFrame(event, { signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough.',
    );
  });

  it('is refused with its estimate if it cannot fit', async () => {
    const options = { ...RTA, collisions: solver, azimuths: 256, memoryLimit: 2e8 };
    await expect(planTransport(event, options)).rejects.toThrow(
      /needs about 0\.\d+ GB .* there are 0.2 GB/,
    );
  });

  it('is refused if it would take too many steps', async () => {
    const plan = planTransport(event, { ...RTA, times: [0, 1e7], geometry: 'box' });
    await expect(plan).rejects.toThrow(/more than 100000 steps/);
  });

  it('refuses an event that is not a number somewhere, and a start beside a tensor', async () => {
    const options = { times: [1, 2], collisions: noCollisions() };
    const broken = { ...event, energy: event.energy.with(50, NaN) };
    await expect(planTransport(broken, options)).rejects.toThrow(/NaN in column 2 and row 2/);
    await expect(planTransport(movingCell(1, 0), { ...options, squeeze: 3 })).rejects.toThrow(
      /whole tensor/,
    );
  });
});
