import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice } from '../fields/lattice.js';
import { largestDifference } from '../fields/statistics.js';
import { planTransport } from '../plan/plan.js';
import { differenceOf } from '../plan/trial.js';
import { eventOf, lumps, roughTensorEvent } from '../testing/cases.js';
import { coarseCellWarnings } from './coarse-cells.js';
import { transport } from './transport.js';

const FREE = { collisions: noCollisions(), workers: 1 };
const RTA = { collisions: rtaCollisions(0.16), workers: 1 };
const spot = (x, y) => 400 * Math.exp(-(x * x + y * y) / 0.02);
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

/** The mean of a function over 0 to 1, by the midpoint rule. */
const meanOf = (count, valueAt) =>
  sumOf(Array.from({ length: count }, (_, at) => valueAt((at + 0.5) / count))) / count;

describe('the rays that an event chooses', () => {
  it('give a hot spot the smooth ring of the exact solution', async () => {
    const options = { ...FREE, times: [0.2, 1.2], squeeze: 10_000 };
    const { lattice, frames } = await transport(eventOf(3, [60, 60], spot), options);
    const exact = sampleOnLattice(lattice, (x, y) =>
      meanOf(100, (u) => spot(Math.hypot(x, y) - Math.cos(Math.PI * u), Math.sin(Math.PI * u)) / 6),
    );
    expect(largestDifference(frames[1].tensor.tt, exact) / Math.max(...exact)).toBeLessThan(0.005);
  });

  it('spread a thermal sheet in a box evenly, as the exact solution does', async () => {
    const options = { ...FREE, times: [0, 2], geometry: 'box', start: 'thermal' } as const;
    const { lattice, frames, plan } = await transport(eventOf(1.2, [40, 1], spot), options);
    const exact = sampleOnLattice(lattice, (x) => meanOf(400, (u) => spot(x + 2 - 4 * u, 0)));
    expect(largestDifference(frames[1].tensor.tt, exact) / Math.max(...exact)).toBeLessThan(0.005);
    expect(plan.resolution.polarStep).toBeLessThan(0.5);
  });

  it.each([
    { name: 'freely', options: FREE },
    { name: 'with collisions', options: RTA },
  ])(
    'take a tensor that is rough from cell to cell $name to its converged value',
    async ({ options }) => {
      const [event, times] = [roughTensorEvent(1, 8), [0.2, 0.4, 0.7]];
      const own = await transport(event, { ...options, times });
      const finer = { azimuths: 2 * own.plan.resolution.azimuths, polarStep: 0.3, timeStep: 0.03 };
      const { frames } = await transport(event, { ...options, times, ...finer });
      for (const at of [1, 2]) {
        expect(differenceOf(own.frames[at].tensor, frames[at].tensor)).toBeLessThan(0.005);
      }
    },
  );

  it('follow a hot spot from a corner of a fixed grid to the far side', async () => {
    const event = eventOf(3, [48, 48], (x, y) => spot(x + 1.1, y + 1.1));
    const options = { ...FREE, times: [0.2, 3.2], fixedGrid: true, polarStep: 0.5 };
    const own = await transport(event, options);
    const { frames } = await transport(event, { ...options, azimuths: 384 });
    expect(differenceOf(own.frames[1].tensor, frames[1].tensor)).toBeLessThan(0.005);
  });

  it('are the fewest for a smooth event, and as given when given', async () => {
    const options = { ...RTA, times: [0.2, 0.8] };
    const { resolution } = await planTransport(eventOf(12, [48, 48], lumps), options);
    expect(resolution).toMatchObject({ azimuths: 12, polarStep: 0.5, shifts: 1, addedCells: 0 });
    const given = { azimuths: 8, polarStep: 0.9, timeStep: 0.4 };
    const sharp = await planTransport(eventOf(3, [60, 60], spot), { ...options, ...given });
    expect(sharp.resolution).toMatchObject(given);
  });
});

describe('approximate collisions', () => {
  const options = { ...RTA, collisions: { ...RTA.collisions, approximate: true } };
  const blob = (width) =>
    eventOf(8 * width, [32, 1], (x) => 80 * Math.exp(-(x * x) / (2 * width * width)));
  const workOf = ({ plan }) => plan.resolution.rings * plan.resolution.steps;

  it.each([
    { width: 2, times: [0.2, 1.2], saving: 2.5 },
    { width: 2, times: [0.2, 2, 3], saving: 2 },
    { width: 0.5, times: [0.2, 0.6, 1.2], saving: 1.25 },
    { width: 3, times: [1.5, 1.7, 3], saving: 1.4 },
  ])(
    'save rings and steps for under 0.15% of the peak, $width fm wide at $times',
    async ({ width, times, saving }) => {
      const own = await transport(blob(width), { ...options, times });
      const usual = await transport(blob(width), { ...RTA, times });
      expect(workOf(usual) / workOf(own)).toBeGreaterThan(saving);
      own.frames.forEach(({ tensor }, at) => {
        expect(differenceOf(tensor, usual.frames[at].tensor)).toBeLessThan(0.0015);
      });
    },
  );

  it('keep the usual rings for a sharp spot that flies far, which no trial would ask for', async () => {
    const given = { times: [0.5, 2.5], azimuths: 24, shifts: 1 };
    const own = await transport(blob(0.12), { ...options, ...given });
    const finer = await transport(blob(0.12), { ...RTA, ...given, polarStep: 0.35 });
    expect(differenceOf(own.frames[1].tensor, finer.frames[1].tensor)).toBeLessThan(0.0015);
  });

  it.each([
    { width: 4, least: 16 },
    { width: 0.3, least: 24 },
    { width: 0.2, least: 32 },
  ])('take $least azimuths for the flow of a slab $width fm wide', async ({ width, least }) => {
    const { resolution } = await planTransport(blob(width), { ...options, times: [0.2, 1.2] });
    expect(resolution.azimuths).toBe(least);
  });

  it('save rings where they blur a sharp event, and not where it is transparent', async () => {
    const spotOf = (peak) => eventOf(2.4, [36, 1], (x) => peak * Math.exp(-(x * x) / 0.03));
    const given = { times: [0.5, 2.5], start: 'thermal', azimuths: 12, timeStep: 0.1 } as const;
    const own = await transport(spotOf(3000), { ...options, ...given });
    const usual = await transport(spotOf(3000), { ...RTA, ...given });
    const dilute = await planTransport(spotOf(1e-3), { ...options, ...given });
    expect(workOf(usual) / workOf(own)).toBeGreaterThan(1.2);
    expect(differenceOf(own.frames[1].tensor, usual.frames[1].tensor)).toBeLessThan(0.0015);
    expect(dilute.resolution.polarStep).toBe(usual.plan.resolution.polarStep);
  });

  it('store less of a long tail, and lose no energy that shows', async () => {
    const tailed = eventOf(60, [120, 1], (x) => 80 * Math.exp(-Math.abs(x)));
    // In free streaming, since faint cells that do not collide would also do less work.
    const given = { ...FREE, times: [0.2, 0.4], azimuths: 12, polarStep: 0.5 };
    const collisions = { ...FREE.collisions, approximate: true };
    const own = await transport(tailed, { ...given, collisions });
    const usual = await transport(tailed, given);
    expect(own.plan.window.places).toBeLessThan(0.85 * usual.plan.window.places);
    expect(sumOf(own.frames[1].tensor.tt) / sumOf(usual.frames[1].tensor.tt)).toBeCloseTo(1, 7);
  });

  it('save nothing in a box, and keep what is given', async () => {
    const usual = { polarStep: 0.5, timeStep: 0.1 };
    const inBox = await planTransport(blob(2), { ...options, times: [0, 0.5], geometry: 'box' });
    expect(inBox.resolution).toMatchObject({ ...usual, azimuths: 16 });
    const given = await planTransport(blob(2), { ...options, times: [0.2, 1.2], ...usual });
    const exact = await planTransport(blob(2), { ...RTA, times: [0.2, 1.2] });
    expect(given.resolution).toEqual({ ...exact.resolution, azimuths: 16 });
  });
});

describe('the lattice', () => {
  it('grows so that under 10⁻⁴ leaves, wherever a hot cell lies and however far it flies', async () => {
    const place = fc.integer({ min: -3, max: 2 });
    const flight = fc.double({ min: 0.05, max: 25, noNaN: true });
    const options = fc.boolean();
    await fc.assert(
      fc.asyncProperty(place, place, flight, options, async (atX, atY, far, collides) => {
        const kind = collides ? RTA : FREE;
        const event = eventOf(6, [6, 6], (x, y) => (x === atX && y === atY ? 50 : 0));
        const few = { azimuths: 12, polarStep: 1, timeStep: 0.3, shifts: 1 };
        const { lattice, frames } = await transport(event, {
          ...kind,
          ...few,
          times: [1, 1 + far],
        });
        expect(frames[1].observables.escaped / frames[0].observables.energy).toBeLessThan(1e-4);
        const hottest = frames[0].tensor.tt.findIndex((energy) => energy > 0);
        expect(lattice.x0 + (hottest % lattice.nx)).toBe(atX);
        expect(lattice.y0 + Math.floor(hottest / lattice.nx)).toBe(atY);
      }),
      { seed: 21, numRuns: 12, endOnFailure: true },
    );
  });

  it.each([false, true])('makes no flow of free streaming (fixed: %s)', async (fixedGrid) => {
    const event = eventOf(7, [28, 28], lumps);
    const { lattice, frames } = await transport(event, {
      ...FREE,
      times: [0.2, 1.5, 3],
      fixedGrid,
    });
    const { v2, v3, anisotropyRe, anisotropyIm, escaped, energy } = frames[2].observables;
    expect(Math.max(v2, v3, Math.hypot(anisotropyRe, anisotropyIm))).toBeLessThan(1e-6);
    expect(lattice.nx > 28).toBe(!fixedGrid);
    expect(escaped / energy > 0.1).toBe(fixedGrid);
  });

  it('keeps the flow that left a fixed grid', async () => {
    const event = eventOf(7, [28, 28], lumps);
    const options = { ...RTA, collisions: rtaCollisions(1), times: [0.2, 3], timeStep: 0.3 };
    const [grown, fixed] = await Promise.all(
      [false, true].map(async (fixedGrid) => {
        return (await transport(event, { ...options, fixedGrid })).frames[1].observables;
      }),
    );
    expect(fixed.v2 / grown.v2).toBeCloseTo(1, 1);
    expect(fixed.anisotropyIm / grown.anisotropyIm).toBeCloseTo(1, 1);
  });

  it('is refused at once if it would grow beyond the memory', async () => {
    const plan = planTransport(eventOf(3, [60, 60], spot), { ...FREE, times: [0.2, 1e5] });
    await expect(plan).rejects.toThrow(/needs about .* GB.* a fixed grid/);
  });
});

describe('coarse cells', () => {
  const options = { ...RTA, times: [0.2, 2], azimuths: 12, polarStep: 1, timeStep: 0.2 };
  const almond = (cells) =>
    eventOf(8, [cells, cells], (x, y) => 150 * Math.exp(-(x * x) / 0.5 - (y * y) / 1.2));
  const v2Of = async (cells) => (await transport(almond(cells), options)).frames[1].observables.v2;
  const warningsOf = async (cells) =>
    coarseCellWarnings(await planTransport(almond(cells), options));

  it.each([8, 12])(
    'draw a warning with about the true error of v₂, on %i² of them',
    async (cells) => {
      const [warning] = await warningsOf(cells);
      const estimate = Number(/too coarse.* v2 by about (\d+\.\d+)/.exec(warning)[1]);
      const error = Math.abs((await v2Of(cells)) - (await v2Of(48)));
      expect(estimate / error).toBeGreaterThan(0.6);
      expect(estimate / error).toBeLessThan(1.6);
    },
  );

  it('are not found in an event that its cells resolve', async () => {
    expect(await warningsOf(32)).toEqual([]);
  });
});

describe('a large plane with approximate collisions', () => {
  const APPROXIMATE = { ...RTA.collisions, approximate: true };
  const disk = (x, y) => 100 / (1 + Math.exp((Math.hypot(x, y) - 3.6) / 0.25));
  const spotted = (cells, height) =>
    eventOf(
      cells / 20,
      [cells, cells],
      (x, y) => disk(x, y) + height * Math.exp(-((x - 1) ** 2 + (y + 0.5) ** 2) / 0.003),
    );

  it('finds in patches about the error of its cells that the whole plane shows', async () => {
    const options = { ...RTA, times: [0.2, 0.3], azimuths: 4, polarStep: 1, shifts: 1 };
    const [whole, inPatches] = await Promise.all(
      [RTA.collisions, APPROXIMATE].map(async (collisions) => {
        const plan = await planTransport(spotted(176, 3000), { ...options, collisions });
        return Number(/off by about ([\d.]+)%/.exec((await coarseCellWarnings(plan))[0])[1]);
      }),
    );
    // A patch chooses time steps of its own.
    expect(inPatches).not.toBe(whole);
    expect(Math.abs(inPatches / whole - 1)).toBeLessThan(0.25);
  });

  it('takes no more than 32 azimuths for beads that collisions blur, unlike a small one', async () => {
    const collisions = { ...rtaCollisions(0.03), approximate: true };
    const options = { ...RTA, collisions, polarStep: 1, shifts: 1, timeStep: 1 };
    const azimuthsOf = async (cells) =>
      (
        await planTransport(spotted(cells, 1000), {
          ...options,
          times: [0.2, 1.2],
          fixedGrid: true,
        })
      ).resolution.azimuths;
    expect(await azimuthsOf(176)).toBe(32);
    expect(await azimuthsOf(120)).toBeGreaterThan(32);
  });
});
