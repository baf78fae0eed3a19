// Photons and dileptons of events. The closure's weights are random, so only the solver has true yields.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEventSummary } from '@ektlab/formats';
import { createDynamics, evolveEvent, evolveWith, loadTheory } from '@ektlab/simulation';
import { saveRandomClosure } from '@ektlab/surrogates/testing';
import { slicedLattice, squareLattice } from '@ektlab/transport';
import { afterAll, describe, expect, test } from 'vitest';
import { formulaEvent } from './parts.js';
import { runTransport } from './run-transport.js';

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-probes-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const model = await saveRandomClosure(join(scratch, 'closure'), 3);
const COARSE = { azimuths: 8, polarStep: 0.8, timeStep: 0.5, fixedGrid: true };
const SETTINGS = {
  ...COARSE,
  model,
  times: [0.2, 0.5],
  photons: [1],
  dileptons: [2],
  probeSamples: 256,
};
const CELL = squareLattice(1, 1);

const evolved = (formula: string, lattice, settings = {}) =>
  evolveEvent(formulaEvent(formula, lattice), { ...SETTINGS, ...settings }, { workers: 1 });
const lastOf = ({ photons, dileptons }, name = 'yield') =>
  [photons, dileptons].map((own) => own[name].at(-1)[0]);

function expectNear(values: number[], wanted: number[], tolerance: number): void {
  values.forEach((value, at) => expect(Math.abs(value / wanted[at] - 1)).toBeLessThan(tolerance));
}

describe('refusals', () => {
  test.each([
    [{ model: undefined }, 'Add flavours with `nf`'],
    [
      { model: undefined, nf: 3, collisions: 'rta', etaOverS: 0.2 },
      'rta carries only their energy',
    ],
    [{ model: undefined, nf: 3, collisions: 'none' }, 'none carries only their energy'],
    [{ model: undefined, collisions: 'none' }, /none carries only.*add flavours with `nf`/],
    [{ model: undefined, nf: 3, times: [0.2] }, 'Add a later time'],
    [{ photons: [1, 0.05] }, /`photons` has 0.05 GeV.*0.14 to 4.1 GeV.*`collisions` solver/],
    [{ dileptons: [12] }, /`dileptons` has 12 GeV.*`collisions` solver/],
    [{ scale: 1e-4 }, /`photons` has 1 GeV.*0.014 to 0.41 GeV/],
    [{ times: [0, 1], scale: 0.2, photons: [9] }, /has 9 GeV.*0.14 to 4.1 GeV/],
  ])('%o', (settings, message) => expect(evolved('80', CELL, settings)).rejects.toThrow(message));
});

test('a thermal box gives the rate of dileptons times its volume, with no polarisation', async () => {
  // At T = 1 GeV, dN/(d⁴x M dM) is α² ΣQ² M K₁(M)/π³ for M ≫ T, and K₁(8) = 1.5537e-4.
  const hbarC = 0.1973269804;
  const energy = (47.5 * Math.PI ** 2) / 30 / hbarC ** 3;
  const rate = ((2 / 3) * 8 * 1.5537e-4) / (137 ** 2 * Math.PI ** 3);
  const box = { geometry: 'box', start: 'thermal', times: [0, 0.01, 0.03], periodic: true };
  const { dileptons } = await evolved(`${energy}`, squareLattice(2, 1), {
    ...box,
    photons: undefined,
    dileptons: [8],
    probeSamples: 1024,
  });
  const wanted = [0.01, 0.03].map((time) => (rate * 4 * time) / hbarC ** 4);
  expect(dileptons.yield[0]).toEqual([0]);
  expectNear(dileptons.yield.slice(1).flat(), wanted, 0.06);
  expectNear(dileptons.thermal.slice(1).flat(), wanted, 0.06);
  expect(Math.abs(dileptons.polarisation[2][0])).toBeLessThan(0.02);
});

describe('v₂', () => {
  const thermal = { start: 'thermal', times: [0.2, 0.6], dileptons: undefined };
  const plane = squareLattice(5.4, 9);

  test('is 0 in a round event, and within its error of 0 in one that has a plane by a hair', async () => {
    const round = await evolved('200*exp(-r^2)', plane, { ...thermal, probeSamples: 16 });
    expect([round.photons.v2[1], round.photons.v3[1]]).toEqual([[0], [0]]);
    const { v2, v2Error } = (await evolved('200*exp(-r^2-x^2/500)', plane, thermal)).photons;
    expect(Math.abs(v2[1][0])).toBeLessThan(Math.min(4 * v2Error[1][0], 0.03));
  });

  test.each([0, 2])('of a cell that moves at the azimuth %f points along it', async (azimuth) => {
    const [e, speed] = [80, 0.5];
    const [ut, across] = [1, speed].map((part) => part / Math.sqrt(1 - speed ** 2));
    const [ux, uy] = [across * Math.cos(azimuth), across * Math.sin(azimuth)];
    const ideal = (a: number, b: number, metric = 0) =>
      Float64Array.of((e / 3) * (4 * a * b - metric));
    const tensor = {
      ...{ tt: ideal(ut, ut, 1), tx: ideal(ut, ux), ty: ideal(ut, uy), xy: ideal(ux, uy) },
      ...{ xx: ideal(ux, ux, -1), yy: ideal(uy, uy, -1), zz: ideal(0, 0, -1) },
    };
    const event = { ...formulaEvent('1', CELL), energy: tensor.tt, tensor };
    const box = { geometry: 'box', times: [0, 0.02], azimuths: 16, polarStep: 0.4 };
    const settings = {
      ...SETTINGS,
      ...box,
      photons: [3],
      dileptons: undefined,
      probeSamples: 2048,
    };
    const { v2, v3 } = (await evolveEvent(event, settings, { workers: 1 })).photons;
    // A rate that goes as exp(−p·u/T) gives I_n(x)/I₀(x), with x = p_T u_T/T = 3.89.
    expect(Math.abs(v2[1][0] - 0.56)).toBeLessThan(0.05);
    expect(Math.abs(v3[1][0] - 0.283)).toBeLessThan(0.05);
  });
});

describe('in 3+1D', () => {
  const sliced = slicedLattice(CELL, 8.5, 17);
  const thermal = { start: 'thermal', times: [0.2, 0.25], probeSamples: 1024 };

  test('an event that is uniform in η gives the yields of one slice', async () => {
    expectNear(
      lastOf(await evolved('80', sliced, thermal)),
      lastOf(await evolved('80', CELL, thermal)),
      0.05,
    );
  });

  test('plasma far from η = 0 adds little to y = 0', async () => {
    const middle = await evolved('80*exp(-eta^2)', sliced, thermal);
    const both = await evolved('80*exp(-eta^2)+80*exp(-4*(eta-3)^2)', sliced, thermal);
    expectNear(lastOf(both), lastOf(middle), 0.08);
  });
});

test('from τ = 0 the thermal yields do not depend on when the lattice takes over', async () => {
  const from = async (latticeFrom: number) => {
    const settings = { times: [0, 0.3], latticeFrom, etaOverS: 0.16, timeStep: 0.3 };
    const wide = squareLattice(300, 3, 1);
    return lastOf(await evolved('20*exp(-(x/100)^2)', wide, settings), 'thermal');
  };
  expectNear(await from(0.3), await from(0.04), 0.06);
});

test('a run that goes on from a pause gives the same spectra', async () => {
  const settings = {
    ...SETTINGS,
    times: [0, 0.3, 0.5],
    quarkShare: 0.5,
    errorBars: true,
    probeSamples: 16,
  };
  const dynamics = await createDynamics(await loadTheory(settings));
  const event = formulaEvent('20', CELL);
  const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  const pauses = [];
  const whole = await evolveWith(dynamics, event, {
    workers: 1,
    onPause: async ({ notes, arrays }) =>
      void pauses.push([structuredClone(notes), arrays.map((array) => bytesOf(array).slice())]),
  });
  for (const [notes, saved] of [pauses[2], pauses.at(-2)]) {
    const read = async (arrays) => {
      arrays.forEach((array, index) => bytesOf(array).set(saved[index]));
      return true;
    };
    const { photons, dileptons } = await evolveWith(dynamics, event, {
      workers: 1,
      resume: { notes, read },
    });
    expect({ photons, dileptons }).toEqual({ photons: whole.photons, dileptons: whole.dileptons });
  }
  expect(Math.min(...lastOf(whole))).toBeGreaterThan(0);
});

test('the file and the table hold the spectra, and the seed changes them within their errors', async () => {
  const [out, table] = [join(scratch, 'event.h5'), join(scratch, 'event.csv')];
  const request = {
    ...SETTINGS,
    energy: '80',
    size: 1,
    cells: [1],
    photons: [1, 0.5],
    quarkShare: 0.5,
    workers: 1,
  };
  const [{ photons, dileptons }] = (await runTransport({ ...request, out, table })).events;
  expect(await readEventSummary(out)).toMatchObject({ photons, dileptons });
  const [names, , last] = readFileSync(table, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  expect(Number(last[names.indexOf('photons.yield@0.5')])).toBe(photons.yield[1][1]);
  expect(Number(last[names.indexOf('dileptons.polarisation@2')])).toBe(
    dileptons.polarisation[1][0],
  );
  expect(photons.scattering[1][0] + photons.collinear[1][0]).toBeCloseTo(photons.yield[1][0], 15);

  const [other] = (await runTransport({ ...request, seed: 1, workspace: scratch })).events;
  const change = Math.abs(other.photons.yield[1][0] - photons.yield[1][0]);
  expect(change).toBeGreaterThan(0);
  expect(change).toBeLessThan(5 * photons.error[1][0]);
  expect(other.warnings.join()).not.toContain('seed');
});

test('the events of a batch have errors of their own, whatever the rounding of their values', async () => {
  const [own, rounded, other] = await Promise.all(
    ['80', '80.00001', '80.02'].map(async (formula) =>
      lastOf(await evolved(formula, CELL, { quarkShare: 0.5, probeSamples: 16 })),
    ),
  );
  expectNear(rounded, own, 1e-4);
  expect(Math.abs(other[0] / own[0] - 1) + Math.abs(other[1] / own[1] - 1)).toBeGreaterThan(0.02);
});

test('a result that has lost its spectra gives no probes, but a converted input does', async () => {
  const start = { ...COARSE, energy: '80', size: 1, cells: [1], workers: 1 };
  const [evolved, converted] = ['evolved.h5', 'converted.h5'].map((name) => join(scratch, name));
  await runTransport({ ...start, model, times: [0.1, 0.2], out: evolved });
  await runTransport({ ...start, times: [0.2], out: converted });
  const from = (input: string) =>
    runTransport({ ...SETTINGS, input, probeSamples: 16, workers: 1, workspace: scratch });
  await expect(from(evolved)).rejects.toThrow(/evolved is a result.*all the times in `times`/);
  expect((await from(converted)).events[0].photons.thermal[1][0]).toBeGreaterThan(0);
});
