import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice, slicedLattice, squareLattice } from '../fields/lattice.js';
import { largestDifference } from '../fields/statistics.js';
import { differenceOf } from '../plan/trial.js';
import { transport } from '../run/transport.js';
import { attractorConstant, glasmaTime } from '../testing/bjorken.js';
import { bessel, eventOf } from '../testing/cases.js';

const RTA = {
  collisions: rtaCollisions(0.16),
  workers: 1,
  azimuths: 12,
  polarStep: 0.5,
  shifts: 1,
};
/** Forms as QCD does at twice its own rates, and then collides cheaply. */
const GLASMA = { ...RTA, collisions: { ...RTA.collisions, kernel: { lambda: 10, speed: 2 } } };
const uniform = (energy) => eventOf(1, [1, 1], () => energy);
const last = async (event, options) => (await transport(event, options)).frames.at(-1);

it('reports the densities of time 0 times τ, and all that follows from them', async () => {
  const event = eventOf(16, [32, 32], (x, y) => 10 * Math.exp(-(x * x) / 2 - (y * y) / 6));
  const { frames, lattice } = await transport(event, { ...RTA, times: [0] });
  expect(lattice).toEqual(event.lattice);
  expect(frames[0]).toMatchObject({ time: 0, tensor: { tt: event.energy } });
  const energy = expect.closeTo(10 * Math.PI * Math.sqrt(12), 2);
  expect(frames[0].observables).toMatchObject({
    energy,
    transverseEnergy: energy,
    centralTtt: 10,
    eccentricity2: expect.closeTo(0.5, 3),
    v2: expect.closeTo(0, 12),
    plOverPt: expect.closeTo(0, 12),
    work: 0,
  });
});

it('streams a wave freely as the Bessel functions of kτ, and does no work', async () => {
  const event = eventOf(2 * Math.PI, [64, 1], (x) => 10 + Math.cos(x));
  const options = {
    times: [0, 0.01, 1, 4],
    periodic: true,
    collisions: noCollisions(),
    workers: 1,
  };
  const [, ...frames] = (await transport(event, options)).frames;
  for (const { time, tensor, observables } of frames) {
    expect(time * tensor.tt[32] - 10).toBeCloseTo(bessel(0, time), 3);
    expect(time * tensor.tx[48]).toBeCloseTo(bessel(1, time), 3);
    expect(observables.work / observables.energy).toBeCloseTo(0, 6);
  }
});

describe('a uniform event', () => {
  it.each([0, 3])('reaches the published C of a relaxation time, with %d flavours', async (nf) => {
    const options = { ...RTA, collisions: rtaCollisions(0.16, nf), times: [0, 30] };
    const { tensor, observables } = await last(uniform(100), options);
    const constant = attractorConstant(100, { time: 30, e: tensor.tt[0] }, 0.16, nf);
    expect(constant / 0.88).toBeCloseTo(1, 1.7);
    expect(observables.imbalance).toBeCloseTo(0, 5);
  });

  it.each([
    { energy: 200, latticeFrom: undefined },
    { energy: 200, latticeFrom: 1.2 },
    { energy: 3, latticeFrom: undefined },
    { energy: 3, latticeFrom: 0.05 },
    { energy: 0.3, latticeFrom: 0.01 },
  ])('follows the Bjorken run from its Q_s τ = 1/r, with %o', async ({ energy, latticeFrom }) => {
    const first = glasmaTime(energy, 2);
    const usual = await last(uniform(energy / first), { ...GLASMA, times: [first, 1.2] });
    const own = await last(uniform(energy), { ...GLASMA, times: [0, 1.2], latticeFrom });
    expect(own.tensor.tt[0] / usual.tensor.tt[0]).toBeCloseTo(1, 2);
    expect(own.tensor.zz[0] / usual.tensor.zz[0]).toBeCloseTo(1, 1.7);
  });
});

it.each([RTA, GLASMA])('hardly depends on when the lattice takes over', async (options) => {
  const event = eventOf(
    12,
    [60, 1],
    (x) => 30 * Math.exp(-(x * x) / 4) + 25 * Math.exp(-2 * (x - 1) ** 2),
  );
  const own = await transport(event, { ...options, times: [0, 1.2] });
  const latticeFrom = own.plan.resolution.latticeFrom / 4;
  const early = await last(event, { ...options, times: [0, 1.2], latticeFrom });
  expect(differenceOf(own.frames[1].tensor, early.tensor)).toBeLessThan(0.005);
  expect(own.frames[1].observables.energy / early.observables.energy).toBeCloseTo(1, 2);
  expect(own.frames[1].observables.meanFlow / early.observables.meanFlow).toBeCloseTo(1, 1.7);
});

it('gives each cell the evolution of its own τe and quarks’ share', async () => {
  // Cells so large that they do not feel each other.
  const event = eventOf(3e5, [3, 1], (x) => 7 * 5 ** (x / 1e5));
  const quarkShare = Float64Array.of(0, 0.33, 0.8);
  const options = {
    ...RTA,
    collisions: rtaCollisions(1, 3),
    times: [0, 0.3],
    latticeFrom: 0.3,
    periodic: true,
  };
  const whole = await last({ ...event, quarkShare }, options);
  for (const [cell, share] of quarkShare.entries()) {
    const alone = await last(uniform(event.energy[cell]), { ...options, quarkShare: share });
    expect(whole.tensor.tt[cell] / alone.tensor.tt[0]).toBeCloseTo(1, 3);
    expect(whole.quarkShare[cell]).toBeCloseTo(alone.quarkShare[0], 3);
  }
});

describe('on slices', () => {
  const lattice = slicedLattice(squareLattice(1, 1), 10, 21);
  const eventWith = (energyAt) => ({
    lattice,
    energy: sampleOnLattice(lattice, (x, y, eta) => energyAt(eta)),
  });
  const options = {
    ...GLASMA,
    azimuths: 8,
    polarStep: 0.75,
    timeStep: 0.2,
    times: [0, 1],
    fixedGrid: true,
  };

  it('keeps the laboratory’s energy and P_z, and spreads along η as an earlier lattice does', async () => {
    const event = eventWith((eta) => 60 * Math.exp(-((eta - 2) ** 2) / 3));
    const own = await last(event, options);
    const early = await last(event, { ...options, latticeFrom: 0.04 });
    expect(own.laboratory.escapedEnergy / own.laboratory.energy).toBeGreaterThan(0.01);
    expect(own.laboratory.energyImbalance).toBeCloseTo(0, 5);
    expect(own.laboratory.momentumImbalance).toBeCloseTo(0, 5);
    const peak = Math.max(...early.profiles.energy);
    expect(largestDifference(own.profiles.energy, early.profiles.energy) / peak).toBeLessThan(
      0.005,
    );
  });

  it.each([GLASMA.collisions, noCollisions()])(
    'is boost-invariant if it is uniform in η, with $name',
    async (collisions) => {
      const { frames } = await transport(
        eventWith(() => 60),
        { ...options, collisions },
      );
      const flat = await last(uniform(60), { ...options, collisions });
      expect(frames[0].profiles.dEtdEta[10]).toBeCloseTo(60, 9);
      expect(frames[1].observables.energy / flat.observables.energy).toBeCloseTo(1, 4);
    },
  );
});
