// Events that vary along the beam, which need a third axis, both hemispheres and the whole tensor.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice, squareLattice } from '../fields/lattice.js';
import { nearestSlice, sliceOfField, slicePlaces } from '../fields/slices.js';
import { largestDifference, total } from '../fields/statistics.js';
import { componentsOf } from '../fields/tensor.js';
import { planTransport } from '../plan/plan.js';
import { eventOf, failedCells, lumps } from '../testing/cases.js';
import {
  restingPlasmaDrift,
  SLICED_RTA_EVENTS,
  slicedEvent,
  slicedRtaErrors,
} from '../testing/slice-cases.js';
import { coarseCellWarnings } from './coarse-cells.js';
import { transport } from './transport.js';

const FREE = { collisions: noCollisions(), workers: 1 };
const RTA = { collisions: rtaCollisions(0.16), workers: 1 };
const FEW = { azimuths: 8, polarStep: 1, timeStep: 0.3, shifts: 1 };
const COLUMN = squareLattice(1, 1);

describe('an event with slices along the beam', () => {
  it('meets the profiles of a separate code', async () => {
    const { energy, ...others } = await slicedRtaErrors(SLICED_RTA_EVENTS[0], 1, { workers: 1 });
    expect(energy).toBeLessThan(0.007);
    expect(Math.max(...Object.values(others))).toBeLessThan(0.03);
  });

  it('equals the boost-invariant run if it is uniform in η, also in what leaves its sides', async () => {
    const collisions = rtaCollisions(0.16, 3);
    const options = { ...RTA, ...FEW, collisions, times: [0.4, 0.8], fixedGrid: true };
    const [, flat] = (await transport(eventOf(5, [6, 5], lumps), options)).frames;
    const event = slicedEvent(squareLattice(5, 6, 5), 15, 1, lumps);
    const [, { tensor, observables }] = (await transport(event, options)).frames;
    for (const [name, values] of componentsOf(tensor)) {
      const exact = flat.tensor[name] ?? new Float64Array(30);
      expect(largestDifference(sliceOfField(event.lattice, values, 7), exact)).toBeLessThan(1e-4);
    }
    expect(Object.keys(observables)).toEqual(Object.keys(flat.observables));
    expect(flat.observables.escaped).toBeGreaterThan(0.01);
    for (const [name, value] of Object.entries(flat.observables)) {
      expect(Math.abs(observables[name] - value), name).toBeLessThan(1e-5 * Math.max(value, 1));
    }
    expect([flat.tensor.tz, flat.profiles, flat.laboratory]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it('is shifted and mirrored with its start', async () => {
    const energyAt = (x, eta) => lumps(x, eta) * Math.exp(-((eta - 0.3 * x) ** 2));
    const profilesOf = async (placeOf) => {
      const event = slicedEvent(squareLattice(6, 6, 1), 25, 0.4, (x, y, eta) =>
        energyAt(x, placeOf(eta)),
      );
      const options = { ...RTA, ...FEW, times: [0.4, 0.8], periodic: true };
      return (await transport(event, options)).frames[1].profiles;
    };
    const [own, moved] = [await profilesOf((eta) => eta), await profilesOf((eta) => 0.8 - eta)];
    for (const [name, sign] of [
      ['energy', 1],
      ['momentumX', 1],
      ['longitudinalMomentum', -1],
    ]) {
      const back = moved[name].slice(2).map((value) => sign * value);
      expect(
        largestDifference(back.reverse(), own[name].slice(2)) / Math.max(...own.energy),
      ).toBeLessThan(1e-5);
    }
  });

  it('leaves plasma at rest in the laboratory as it is', async () => {
    expect(await restingPlasmaDrift(1, 0.25, { ...RTA, polarStep: 0.5 })).toBeLessThan(0.002);
  });

  it('evolves a wave along z in a box as one along x', async () => {
    const box = { ...RTA, times: [0, 2], geometry: 'box', start: 'thermal', periodic: true };
    const wave = (at) => 10 + 3 * Math.cos((Math.PI * at) / 4);
    const [, alongX] = (await transport(eventOf(8, [16, 1], wave), box)).frames;
    const event = slicedEvent(COLUMN, 16, 0.5, (x, y, z) => wave(z));
    const [, alongZ] = (await transport(event, box)).frames;
    expect(Math.max(...alongZ.tensor.tz)).toBeGreaterThan(1);
    for (const [x, z] of [
      [alongX.tensor.tt, alongZ.tensor.tt],
      [alongX.tensor.tx, alongZ.tensor.tz],
      [alongX.tensor.xx, alongZ.tensor.zz],
      [alongX.fluid.ux, alongZ.fluid.uz],
    ]) {
      expect(largestDifference(x, z)).toBeLessThan(1e-3);
    }
  });

  it("keeps the laboratory's energy and P_z on any slices, with what leaves counted", async () => {
    const energies = fc.array(fc.constantFrom(0, 0.1, 3, 50), { minLength: 6, maxLength: 12 });
    const [step, flag] = [fc.constantFrom(0.2, 0.5, 1), fc.boolean()];
    await fc.assert(
      fc.asyncProperty(
        energies,
        step,
        flag,
        flag,
        flag,
        async (values, dz, fixedGrid, isBox, collides) => {
          const { lattice } = slicedEvent(squareLattice(2, 2, 1), values.length, dz, lumps);
          const energy = Float64Array.from(values.flatMap((value) => [value, 1]));
          const { frames, ...run } = await transport(
            { lattice, energy },
            {
              ...(collides ? RTA : FREE),
              ...FEW,
              azimuths: 4,
              times: [0.5, 1.2],
              fixedGrid,
              geometry: isBox ? 'box' : 'bjorken',
            },
          );
          const [cosh, sinh] = [Math.cosh, Math.sinh].map((of) =>
            sampleOnLattice(run.lattice, (x, y, eta) => of(isBox ? 0 : eta)),
          );
          const charge = ({ time, tensor: { tt, tz } }, a, b) =>
            (isBox ? 1 : time) *
            2 *
            dz *
            total(tt.map((value, cell) => value * a[cell] + tz[cell] * b[cell]));
          const [first, last] = frames;
          const { escapedEnergy, escapedMomentum, energy: kept } = last.laboratory;
          const whole = charge(first, cosh, sinh);
          const changes = [
            charge(last, cosh, sinh) + escapedEnergy - whole,
            charge(last, sinh, cosh) + escapedMomentum - charge(first, sinh, cosh),
            charge(last, cosh, sinh) - kept,
          ];
          expect(Math.max(...changes.map(Math.abs)) / whole).toBeLessThan(1e-4);
          expect(escapedEnergy / whole > 0.01).toBe(fixedGrid);
          expect(Math.max(...last.profiles.imbalance.map(Math.abs))).toBeLessThan(1e-5);
          expect(failedCells(last)).toBe(0);
        },
      ),
      { seed: 25, numRuns: 12, endOnFailure: true },
    );
  });

  it("warns if much of the laboratory's energy leaves, from ends too dilute to grow", async () => {
    const event = slicedEvent(COLUMN, 25, 1, (x, y, eta) => 100 / Math.cosh(1.05 * eta));
    const options = { ...FREE, ...FEW, times: [0.2, 2], start: 'thermal' };
    const { lattice, warnings } = await transport(event, options);
    expect(lattice).toEqual(event.lattice);
    expect(warnings).toEqual([expect.stringMatching(/% of the laboratory's energy left the grid/)]);
  });

  it('has the thermal share of quarks beyond its end, where only scattered particles get', async () => {
    const event = slicedEvent(COLUMN, 24, 0.25, (x, y, eta) => 100 * Math.exp(-(eta ** 8)));
    const options = { ...RTA, ...FEW, collisions: rtaCollisions(0.8, 3), times: [0.2, 1.2] };
    const { lattice, frames } = await transport(event, options);
    const shareAt = (eta) => frames[1].profiles.quarkShare[nearestSlice(lattice, eta)];
    expect(shareAt(0)).toBeLessThan(0.3);
    expect(shareAt(2)).toBeCloseTo(31.5 / 47.5, 1);
  });

  it('has the decorrelation of a twisted ellipse, and the directed flow of a tilt', async () => {
    const event = slicedEvent(squareLattice(12, 12), 5, 2, (x, y, eta) => {
      const [cos, sin] = [Math.cos(0.2 * eta), Math.sin(0.2 * eta)];
      const [u, v] = [cos * (x - 0.2 * eta) + sin * y, cos * y - sin * (x - 0.2 * eta)];
      return 80 * Math.exp(-(u * u) / 3 - (v * v) / 5);
    });
    const options = {
      ...RTA,
      ...FEW,
      polarStep: 0.5,
      times: [0.5, 1],
      start: 'thermal',
      periodic: true,
    };
    const { lattice, frames } = await transport(event, options);
    const [first, last] = frames.map(({ profiles }) => profiles);
    const twist = slicePlaces(lattice).map((eta) => Math.cos(0.4 * eta));
    expect(largestDifference(first.eccentricityDecorrelation2, twist)).toBeLessThan(0.01);
    expect(largestDifference(last.flowDecorrelation2, twist)).toBeLessThan(0.1);
    expect(first.flowDecorrelation2).toEqual([0, 0, 0, 0, 0]);
    expect(first.eccentricity2Re[2]).toBeCloseTo((5 - 3) / (5 + 3), 2);
    expect(last.v2Re[2]).toBeCloseTo(last.v2[2], 4);
    // The mean of sin θ over the sphere.
    expect(first.dEtdEta[2] / first.energy[2]).toBeCloseTo(Math.PI / 4, 2);
    expect(Math.abs(last.v1x[3])).toBeGreaterThan(1e-5);
    expect(last.v1x[3] * last.dEtdEta[3]).toBeCloseTo(last.momentumX[3], 4);
  });
});

describe('the plan of an event with slices', () => {
  const options = { ...RTA, times: [0.2, 0.6] };

  it('grows the plane and the slices each by its own need, and joins no ends in η', async () => {
    const event = slicedEvent(squareLattice(40, 20), 5, 0.5, lumps);
    const planOf = (more) => planTransport(event, { ...options, ...FEW, ...more });
    const { resolution, lattice } = await planOf({});
    expect(resolution.addedCells).toBe(0);
    expect(resolution.addedSlices * 0.5).toBeGreaterThan(Math.log(3));
    expect(nearestSlice(lattice)).toBe(2 + resolution.addedSlices);
    const joined = await planOf({ periodic: true });
    expect(joined.lattice).toEqual(event.lattice);
    expect(joined.warnings).toEqual([expect.stringMatching(/cut off at an end in η.* 100%/)]);
    expect((await planOf({ periodic: true, geometry: 'box' })).warnings).toEqual([]);
  });

  it('takes the azimuths that its sharpest slice needs, although another is hotter', async () => {
    const spot = (x, y) => 60 * Math.exp(-(x * x + y * y) / 0.05);
    const energyAt = (x, y, eta) => (eta > 0 ? spot(x, y) : 100 * Math.exp(-x * x - y * y));
    const free = { ...FREE, times: [0.2, 1.2], polarStep: 1 };
    const sliced = await planTransport(slicedEvent(squareLattice(4, 32), 3, 1, energyAt), free);
    const alone = await planTransport(eventOf(4, [32, 32], spot), free);
    expect(sliced.resolution.azimuths).toBe(alone.resolution.azimuths);
    expect(alone.resolution.azimuths).toBeGreaterThan(16);
  });

  it('takes more rings and steps for a sheet that is thin in η', async () => {
    const [wide, thin] = await Promise.all(
      [1, 0.2].map(async (width) => {
        const event = slicedEvent(
          COLUMN,
          21,
          width / 3,
          (x, y, eta) => 50 * Math.exp(-((eta / width) ** 2)),
        );
        return (await planTransport(event, { ...options, start: 'thermal' })).resolution;
      }),
    );
    expect(thin.polarStep).toBeLessThan(wide.polarStep);
    expect(thin.steps).toBeGreaterThan(wide.steps);
  });

  it('warns of slices that are too coarse, and of no others', async () => {
    const warningsOf = async (step) => {
      const event = slicedEvent(COLUMN, 15, step, (x, y, eta) => 50 * Math.exp(-(eta * eta) / 0.3));
      return coarseCellWarnings(
        await planTransport(event, { ...options, ...FEW, times: [0.2, 1.2] }),
      );
    };
    expect(await warningsOf(0.8)).toEqual([
      expect.stringMatching(/slices of 0.8 in η are too coarse.* last time/),
    ]);
    expect(await warningsOf(0.2)).toEqual([]);
  });
});
