import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { largestDifference } from '../fields/statistics.js';
import { planTransport } from '../plan/plan.js';
import { eventOf, lumps, movingCell } from '../testing/cases.js';
import { coarseCellWarnings } from './coarse-cells.js';
import { transport } from './transport.js';

const HBAR_C = 0.1973269804;
const FEW_RAYS = { workers: 1, azimuths: 12, polarStep: 0.5, timeStep: 0.2, shifts: 1 };
const FREE = { ...FEW_RAYS, times: [0.3, 1.5], collisions: noCollisions(3) };
const event = eventOf(9, [18, 18], lumps);
const uniform = eventOf(1, [1, 1], () => 20);

const degrees = (nf) => 16 + 10.5 * nf;
const temperature = (e, nf) => ((30 * e * HBAR_C ** 3) / (Math.PI ** 2 * degrees(nf))) ** 0.25;
const sharesOf = ({ frames }) => frames.map(({ observables }) => observables.quarkShare);
const close = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("the quarks' first share", () => {
  const own = { ...uniform, quarkShare: Float64Array.of(0.4) };

  it.each([
    ['none in a glasma', uniform, {}, 0],
    ['the thermal one in a thermal start', uniform, { start: 'thermal' }, 31.5 / 47.5],
    ['the thermal one in a tensor near equilibrium', movingCell(20, 0.5), {}, 31.5 / 47.5],
    ["the event's own", own, { start: 'thermal' }, 0.4],
    ['the one that is asked for', own, { quarkShare: 1 }, 1],
  ])('is %s, and free streaming keeps it', async (_, start, options, share) => {
    expect(sharesOf(await transport(start, { ...FREE, ...options }))).toEqual(
      close([share, share], 6),
    );
  });

  it('goes to the gluons with a warning, if the plasma has no quarks', async () => {
    const { plan, frames } = await transport(own, { ...FREE, collisions: noCollisions() });
    expect(plan.warnings).toEqual([expect.stringMatching(/Quarks hold 40% .* gluons take/)]);
    expect(frames[0].tensor.tt[0]).toBeCloseTo(20, 4);
    expect([frames[0], frames[0].observables].some((each) => 'quarkShare' in each)).toBe(false);
  });

  it.each([1.5, -0.1, NaN])('is refused with its place if it is %f', async (share) => {
    const quarkShare = event.energy.map(() => 0).with(20, share);
    await expect(planTransport({ ...event, quarkShare }, FREE)).rejects.toThrow(
      `share is ${share} in column 2 and row 1, counted from 0. Give values from 0 to 1.`,
    );
  });
});

it('streams the quarks of each cell as it would stream them alone', async () => {
  const quarkShare = eventOf(9, [18, 18], (x) => (1 + Math.tanh(x)) / 2).energy;
  const options = { ...FREE, fixedGrid: true };
  const [, both] = (await transport({ ...event, quarkShare }, options)).frames;
  const quarks = { ...event, energy: event.energy.map((energy, at) => energy * quarkShare[at]) };
  const [, alone] = (await transport(quarks, { ...options, collisions: noCollisions() })).frames;
  const energies = both.tensor.tt.map((energy, at) => energy * both.quarkShare[at]);
  expect(largestDifference(energies, alone.tensor.tt) / Math.max(...energies)).toBeLessThan(1e-6);
  expect(Math.abs(both.observables.imbalance)).toBeLessThan(1e-6);
});

describe('rta with quarks', () => {
  const asGluons = (nf) => rtaCollisions(0.2 * (degrees(nf) / 16) ** 0.25);

  // Where the share varies, the bounds on the flux act on each species otherwise than on their sum.
  it.each([
    [3, 'glasma', 1e-4],
    [1, 'thermal', 2e-6],
  ])('gives T^μν of gluons with the same relaxation time (%i, %s)', async (nf, start, most) => {
    const [quarks, gluons] = await Promise.all(
      [rtaCollisions(0.2, nf), asGluons(nf)].map((collisions) =>
        transport(event, { ...FREE, start, collisions }),
      ),
    );
    expect(quarks.plan.resolution).toEqual(gluons.plan.resolution);
    const [own, { tensor }] = [quarks, gluons].map(({ frames }) => frames[1]);
    for (const [name, values] of Object.entries(tensor)) {
      expect(largestDifference(own.tensor[name], values) / Math.max(...tensor.tt)).toBeLessThan(
        most,
      );
    }
    expect(Math.abs(own.observables.imbalance)).toBeLessThan(1e-6);
  });

  it.each([
    [2, 0],
    [6, 1],
  ])('takes %i flavours from the share %i to the thermal one as exp(−t/τ_R)', async (nf, first) => {
    const times = [0, 0.5, 2, 6];
    const box = { geometry: 'box', times, timeStep: 0.02, quarkShare: first };
    const run = await transport(uniform, { ...FREE, ...box, collisions: rtaCollisions(0.3, nf) });
    const last = (10.5 * nf) / degrees(nf);
    const relaxationTime = (5 * 0.3 * HBAR_C) / temperature(20, nf);
    const exact = times.map((time) => last + (first - last) * Math.exp(-time / relaxationTime));
    expect(sharesOf(run)).toEqual(close(exact, 3));
  });

  it('is warned of coarse cells as those gluons are', async () => {
    const coarse = eventOf(9, [8, 8], lumps);
    const warningsOf = async (options) =>
      coarseCellWarnings(await planTransport(coarse, { ...FREE, ...options }));
    const warnings = await warningsOf({ collisions: rtaCollisions(0.2, 3), quarkShare: 0.9 });
    expect(warnings).toEqual([expect.stringMatching(/too coarse.* last time/)]);
    expect(warnings).toEqual(await warningsOf({ collisions: asGluons(3) }));
  });
});
