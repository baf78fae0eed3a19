// Events that vary along the beam, which need a third axis, both hemispheres and the whole tensor.
import { describe, expect, it } from 'vitest';
import { noCollisions } from '../collisions/rta.js';
import { sampleOnLattice, squareLattice } from '../fields/lattice.js';
import { largestDifference, total } from '../fields/statistics.js';
import { planTransport } from '../plan/plan.js';
import { eventOf, lumps } from '../testing/cases.js';
import { coarseCellWarnings } from './coarse-cells.js';
import { transport } from './transport.js';

const FREE = { collisions: noCollisions(), workers: 1 };

function slicedEvent(plane, nz, dz, energyAt) {
  const lattice = { ...plane, nz, dz, z0: -Math.floor(nz / 2) * dz };
  return { lattice, energy: sampleOnLattice(lattice, energyAt) };
}

describe('an event with slices along the beam', () => {
  it('equals the boost-invariant run if it is uniform in η', async () => {
    const options = {
      ...FREE,
      times: [0.2, 0.4],
      periodic: true,
      fixedGrid: true,
      azimuths: 12,
      polarStep: 0.5,
    };
    const [, flat] = (await transport(eventOf(8, [10, 9], lumps), options)).frames;
    const event = slicedEvent(squareLattice(8, 10, 9), 15, 1, lumps);
    const [, { tensor, observables }] = (await transport(event, options)).frames;
    for (const name of ['tt', 'tx', 'xy', 'zz']) {
      expect(largestDifference(flat.tensor[name], tensor[name].subarray(630))).toBeLessThan(1e-5);
    }
    expect(Math.max(...tensor.tz.subarray(630, 720).map(Math.abs))).toBeLessThan(1e-6);
    expect(flat.tensor.tz).toBeUndefined();
    expect(observables.eccentricity2).toBeCloseTo(flat.observables.eccentricity2, 5);
  });

  it('streams a wave along z in a box as one along x', async () => {
    const box = { ...FREE, times: [0, 2], geometry: 'box', start: 'thermal', periodic: true };
    const wave = (at) => 10 + 3 * Math.cos((Math.PI * at) / 4);
    const [, alongX] = (await transport(eventOf(8, [16, 1], wave), box)).frames;
    const event = slicedEvent(squareLattice(1, 1), 16, 0.5, (x, y, z) => wave(z));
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

  it("grows along every axis, and keeps the laboratory's energy and P_z", async () => {
    const energyAt = (x, y, eta) => lumps(x, y) * Math.exp(-((eta - 0.3 - 0.1 * x) ** 2) / 0.3);
    const event = slicedEvent(squareLattice(9, 6), 21, 0.2, energyAt);
    const options = { ...FREE, times: [0.5, 2], start: 'thermal', azimuths: 8, polarStep: 0.5 };
    const { lattice, frames, plan } = await transport(event, options);
    const [cosh, sinh] = [Math.cosh, Math.sinh].map((of) =>
      sampleOnLattice(lattice, (x, y, eta) => of(eta)),
    );
    const charge = ({ time, tensor: { tt, tz } }, a, b) =>
      time * total(tt.map((value, cell) => value * a[cell] + tz[cell] * b[cell]));
    const [first, last] = frames;
    expect(charge(last, cosh, sinh) / charge(first, cosh, sinh)).toBeCloseTo(1, 3);
    expect(charge(last, sinh, cosh) / charge(first, sinh, cosh)).toBeCloseTo(1, 3);
    expect(plan.resolution.addedCells).toBeGreaterThan(0);
    expect(lattice.nz).toBe(21 + 2 * plan.resolution.addedSlices);
    expect(last.observables.escaped / first.observables.energy).toBeLessThan(1e-4);
    expect(Math.abs(last.observables.imbalance)).toBeLessThan(1e-5);
  });

  it('draws warnings of an end that cuts it off, and of slices that are too coarse', async () => {
    const event = slicedEvent(squareLattice(1, 1), 4, 1, (x, y, z) => (z % 2 ? 1 : 5));
    const box = { ...FREE, times: [0, 1], geometry: 'box', start: 'thermal' };
    expect((await planTransport(event, box)).warnings[0]).toMatch(/cut off.* 100%/);
    const plan = await planTransport(event, { ...box, periodic: true });
    expect(await coarseCellWarnings(plan)).toEqual([expect.stringMatching(/coarse.* last time/)]);
  });
});
