// The pretrained closure against the solver and separate codes, on states that it has not seen.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { formulaEvent, readEventSummary } from '@ektlab/formats';
import { loadEngine } from '@ektlab/networks';
import { evolveEvent, simulate } from '@ektlab/simulation';
import { familyNamed, inCellsOf, loadEnsemble, readMember } from '@ektlab/surrogates';
import {
  rtaCollisions,
  solverCollisions,
  sliceOfField,
  squareLattice,
  transport,
} from '@ektlab/transport';
import {
  collisionOf,
  eventOf,
  failedCells,
  laboratoryImbalance,
  largestDifference,
  lumps,
  movingCellDrift,
  QUARK_WAVES,
  REFERENCE,
  slicedEvent,
  waveError,
} from '@ektlab/transport/testing';
import { afterAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const ensemble = await loadEnsemble('closure');
const member = await readMember(ensemble.members[0]);
const inCells = inCellsOf('closure');
const collisions = inCells.collisions(member.elastic);
const EVENT = [
  '--energy',
  '90*exp(-x^2/2-y^2/4)',
  '--size',
  '14',
  '--cells',
  '16',
  '--times',
  '0.2,1',
];

test.each([
  { squeeze: 10, amplitude: 5.24, expansion: 'bjorken', times: [1, 2, 5, 10, 30] },
  { squeeze: 4, amplitude: 2.05, expansion: 'bjorken', times: [1, 2, 5, 10, 30] },
  { squeeze: 2.5, amplitude: 1.3, expansion: undefined, times: [0, 0.3, 1, 3, 10] },
] as const)(
  'it follows the solver from ξ = $squeeze, $expansion',
  async ({ squeeze, amplitude, ...course }) => {
    const size = `sqrt(px^2 + py^2 + (${squeeze}*pz)^2)/1.8`;
    const request = { ...course, formula: `${amplitude / 5}/(${size}) * exp(-2/3*(${size})^2)` };
    const solver = (await simulate(request)).moments;
    const { moments, bands, warnings } = await simulate({ ...request, model: 'closure' });
    const relative = (name) =>
      Math.max(...moments[name].map((x, at) => Math.abs(x / solver[name][at] - 1)));
    const [own, exact] = [moments, solver].map(({ pzz, energy }) =>
      pzz.map((x, at) => x / energy[at]),
    );
    expect(relative('energy')).toBeLessThan(0.005);
    expect(largestDifference(own, exact)).toBeLessThan(0.005);
    expect(relative('number')).toBeLessThan(0.02);
    expect(moments.invP).toBeUndefined();
    if (course.expansion) expect(relative('temperature')).toBeLessThan(0.005 / 4);
    expect(bands.number.at(-2)).toBeGreaterThan(0);
    expect(warnings.filter((warning) => warning.includes('outside'))).toEqual([]);
  },
);

test.each([1, 3, 10])(
  'in a box it starts with the energy of the formula, at ξ = %d',
  async (xi) => {
    const formula = `exp(-sqrt(px^2 + py^2 + (${xi}*pz)^2))`;
    const request = { formula, times: [0, 0.01], model: 'closure', extrapolate: true };
    const { moments } = await simulate(request);
    // 3/π² for ξ = 1. The squeeze leaves 1/ξ of the particles, with this mean of p over its old value.
    const k = Math.sqrt(1 - 1 / xi ** 2);
    const exact = ((3 / Math.PI ** 2) * (1 / xi + (k ? Math.asin(k) / k : 1))) / (2 * xi);
    expect(Math.abs(moments.energy[0] / exact - 1)).toBeLessThan(0.0025);
  },
);

test.each(REFERENCE.waves)('it meets the wave with k = $k T, along x and z', async (wave) => {
  for (const axis of ['x', 'z'] as const) {
    expect(await waveError(wave, 16, { collisions }, axis)).toBeLessThan(0.005);
  }
});

test.each(QUARK_WAVES)('with quarks it meets the wave with k = $k T', async (wave) => {
  const { elastic } = await readMember((await loadEnsemble('closure', { nf: 3 })).members[0]);
  expect(await waveError(wave, 16, { collisions: inCells.collisions(elastic) })).toBeLessThan(
    0.005,
  );
});

test.each([2, 20])('quarks come from none to their thermal share, at λ = %d', async (lambda) => {
  const request = { model: 'closure', nf: 3, lambda, formula: '1/(exp(p)-1)' };
  const { moments } = await simulate({ ...request, times: [0, 20_000 / lambda ** 2] });
  expect(moments.quarkShare).toEqual([0, expect.closeTo(31.5 / 47.5, 3)]);
});

test.each([0, 1])('a thermal cell at 0.8 c stays as it is, at the elevation %d', async (angle) => {
  expect(await movingCellDrift({ collisions }, 0.8, angle)).toBeLessThan(1e-4);
});

test('an event that is uniform in η equals the boost-invariant one', async () => {
  const options = {
    times: [0.2, 0.5],
    periodic: true,
    azimuths: 12,
    polarStep: 0.5,
    shifts: 1,
    collisions,
  };
  const flat = eventOf(10, [8, 1], lumps);
  const [even, whole] = await Promise.all(
    [flat, slicedEvent(flat.lattice, 25, 1, lumps)].map((event) => transport(event, options)),
  );
  for (const name of ['tt', 'tx', 'xx', 'zz']) {
    const middle = sliceOfField(whole.lattice, whole.frames[1].tensor[name], 12);
    const { tensor } = even.frames[1];
    expect(largestDifference(middle, tensor[name]) / Math.max(...tensor.tt)).toBeLessThan(1e-5);
  }
});

test('a hot spot on one slice runs to 5 fm with no failed cell, and its ends mirror each other', async () => {
  const event = slicedEvent(squareLattice(8, 8, 1), 15, 0.6, (x, _, eta) =>
    x || Math.abs(eta) > 0.1 ? 0 : 3000,
  );
  const options = {
    times: [0.2, 5],
    fixedGrid: true,
    azimuths: 12,
    polarStep: 0.5,
    timeStep: 0.2,
    shifts: 1,
  };
  const [, last] = (
    await transport(event, { ...options, collisions: inCells.collisions(member.elastic, 0.16) })
  ).frames;
  expect(failedCells(last)).toBe(0);
  expect(laboratoryImbalance(last)).toBeLessThan(1e-3);
  const flux = last.profiles.longitudinalMomentum;
  expect(largestDifference(flux, flux.map((x) => -x).reverse()) / Math.max(...flux)).toBeLessThan(
    1e-3,
  );
});

let slabAnisotropyError;

test('in a lumpy slab it is within 1% of the solver, and closer than rta', async () => {
  const event = eventOf(10, [16, 1], lumps);
  const options = { times: [0.2, 1.5], fixedGrid: true, azimuths: 16, timeStep: 0.2, shifts: 1 };
  const kinds = [
    await solverCollisions({ events: 16_384 }),
    collisions,
    rtaCollisions(inCells.viscosity(member.elastic)),
  ];
  const ends = [];
  for (const each of kinds)
    ends.push((await transport(event, { ...options, collisions: each })).frames[1]);
  const [solver, own] = ends.map(({ observables }) => observables);
  const [, ownError, rtaError] = ends.map(
    ({ tensor }) =>
      largestDifference(tensor.tt, ends[0].tensor.tt) / Math.max(...ends[0].tensor.tt),
  );
  expect(ownError).toBeLessThan(Math.min(0.01, rtaError));
  expect(Math.abs(own.transverseEnergy / solver.transverseEnergy - 1)).toBeLessThan(0.005);
  slabAnisotropyError = Math.abs(own.anisotropyRe / solver.anisotropyRe - 1);
  expect(slabAnisotropyError).toBeLessThan(0.04);
});

// The pretrained closure misses this, with 3.6%. Once one meets it, hold the test above to 3%.
test.fails("that slab's anisotropy is within 3%", () => {
  expect(slabAnisotropyError).toBeLessThan(0.03);
});

test.each([
  ['a collision at η/s = 0.08', eventOf(24, [24, 24], collisionOf(0)), 0.08],
  ['a collision at η/s = 1', eventOf(24, [24, 24], collisionOf(1)), 1],
  ['one hot cell in a vacuum', eventOf(12, [24, 24], (x, y) => (x || y ? 0 : 3000)), 0.16],
])('%s runs to 10 fm with no failed cell', async (_, event, etaOverS) => {
  const options = { times: [0.2, 10], fixedGrid: true, azimuths: 12, timeStep: 0.2, shifts: 1 };
  const [, last] = (
    await transport(event, { ...options, collisions: inCells.collisions(member.elastic, etaOverS) })
  ).frames;
  expect(failedCells(last)).toBe(0);
  expect(Math.abs(last.observables.imbalance)).toBeLessThan(1e-3);
});

test('turning an event turns the result, on any number of threads', async () => {
  const [wide, tall] = await Promise.all(
    ['x^2/4+y^2/2', 'x^2/2+y^2/4'].map(async (shape, at) => {
      const event = formulaEvent(`90*exp(-(${shape}))`, squareLattice(15, 15));
      return (await evolveEvent(event, { times: [0.2, 1.5] }, { workers: at + 1 })).observables;
    }),
  );
  expect(tall.anisotropyRe[1]).toBeGreaterThan(1e-3);
  expect(wide.anisotropyRe[1] / tall.anisotropyRe[1]).toBeCloseTo(-1, 2);
});

test('transport runs one member unless it is asked for error bars, and keeps those', async () => {
  const out = join(scratch.path, 'bars.h5');
  const [one] = (await ektlabJson(['transport', ...EVENT])).events;
  const [all] = (await ektlabJson(['transport', ...EVENT, '--error-bars', '--out', out])).events;
  expect(one.errors).toBeUndefined();
  expect(one.observables.outsideValidity[1]).toBeLessThan(0.05);
  expect(all.errors.energy[0]).toBeLessThan(1e-9);
  expect(all.errors.energy[1]).toBeGreaterThan(0);
  expect(all.observables.energy[1] / one.observables.energy[1]).toBeCloseTo(1, 2);
  const stored = await readEventSummary(out);
  expect(stored.settings).toMatchObject({ collisions: 'closure', errorLevel: 0.95 });
  expect(stored.errors).toEqual(all.errors);
});

test('a start far outside its data draws a warning', async () => {
  const { stderr } = await ektlab(['transport', ...EVENT, '--squeeze', '3000']);
  expect(stderr).toMatch(/outside the range of validity.* the mean square of the rays' energy/);
});

test("a user's own ensemble wins over the pretrained one of its name", async () => {
  const momentsOf = async (name, own) => {
    cpSync(join(ROOT, 'datasets/pretrained', own), join(scratch.path, name), { recursive: true });
    const state = ['evolve', '--model', name, '--f', '0.9/expm1(p)', '--times', '0,0.1'];
    return (await ektlabJson(state, { cwd: scratch.path })).moments;
  };
  expect((await momentsOf('closure', 'isotropic')).invP).toHaveLength(2);
  expect((await momentsOf('isotropic', 'closure')).invP).toBeUndefined();
  // Transport that names no model still means the pretrained one.
  expect((await ektlab(['transport', ...EVENT], { cwd: scratch.path })).code).toBe(0);
});

test.each([
  [['transport', ...EVENT, '--model', 'anisotropic'], 'structured family'],
  [['transport', ...EVENT, '--lambda', '30'], 'physics.lambda=30'],
  [['kernel', '--model', 'closure', '--f', 'exp(-p)'], 'no ∂f/∂t'],
  [
    ['evolve', '--model', 'closure', '--f', 'exp(-p)', '--times', '1', '--out', 'f.h5'],
    'no f to write',
  ],
  [['run', 'smoke', '--set', 'data.transportEvents=1'], 'does not learn from events'],
  [['run', 'closure', '--set', 'model.inelastic=learned'], 'both kernels'],
])('%j is refused', async (args, cause) => {
  const folder = scratchFolder();
  const { code, stderr } = await ektlab(args, { cwd: folder.path });
  folder.remove();
  expect(stderr).toContain(cause);
  expect(code).toBe(2);
});

test('its exported graph takes any number of rays, conserves, and vanishes in equilibrium', async () => {
  const family = familyNamed('closure');
  const program = await (
    await loadEngine('onnx')
  ).compile(family.state === 'reduced' && family.exportOf(ensemble.grid).program([member]));
  // The last covers the whole sphere, and has a part that is odd in z.
  for (const [rings, lowest] of [
    [40, 0],
    [56, 0],
    [90, -1],
  ]) {
    const z = Array.from(
      { length: rings },
      (_, at) => lowest + ((1 - lowest) * (at + 0.5)) / rings,
    );
    const rays = {
      direction: Float32Array.from(z.flatMap((cos) => [0, 0, cos])),
      share: new Float32Array(rings).fill(1 / rings),
    };
    const ratesOf = async (size) => {
      const moments = Float32Array.from(
        z.flatMap((cos) =>
          Array(3).fill(1 + size * (1 - 3 * cos * cos + 0.2 * lowest * (5 * cos ** 3 - 3 * cos))),
        ),
      );
      return (await program.run({ ...rays, moments })).rates;
    };
    expect(Math.max(...(await ratesOf(0)).map(Math.abs))).toBe(0);
    const rates = await ratesOf(0.3);
    expect(rates[3 * z.findIndex((cos) => cos > 0) + 1]).toBeLessThan(-0.1);
    const gain = (power) =>
      z.reduce((sum, cos, ray) => sum + cos ** power * rates[3 * ray + 1], 0) / rings;
    expect(gain(0)).toBeCloseTo(0, 6);
    if (lowest < 0) expect(gain(1)).toBeCloseTo(0, 6);
  }
  await program.close();
});
