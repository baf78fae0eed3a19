import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readEventFields, readEventSummary } from '@ektlab/formats';
import { scratchFolder } from '@ektlab/io/testing';
import { slicePlaces } from '@ektlab/transport';
import { expect, test } from 'vitest';
import { runTransport } from './run-transport.js';

const PLANE = { energy: '40*exp(-(eta-0.5)^2)', size: 2, cells: [1], fixedGrid: true };
const RAYS = { azimuths: 8, polarStep: 1, timeStep: 0.4, times: [0.2, 0.4], workers: 1 };
const SLICED = { ...PLANE, ...RAYS, slices: 4, etaSize: 2, collisions: 'rta', etaOverS: 0.2 };

const eventOf = async (request) => (await runTransport(request)).events[0];

test('a formula on slices has profiles, of which the observables are those at η = 0', async () => {
  const out = join(scratchFolder(), 'out.h5');
  const { lattice, observables, profiles, laboratory } = await eventOf({
    ...SLICED,
    nf: 2,
    regulator: 0.5,
    out,
  });
  const eta = [-1, -0.5, 0, 0.5];
  expect(slicePlaces(lattice)).toEqual(eta);
  // τ times the area, times the formula.
  const energies = eta.map((place) => 0.2 * 4 * 40 * Math.exp(-((place - 0.5) ** 2)));
  expect(profiles.energy[0]).toEqual(energies.map((energy) => expect.closeTo(energy, 4)));
  const inLaboratory = energies.reduce(
    (sum, energy, at) => sum + 0.5 * energy * Math.cosh(eta[at]),
    0,
  );
  expect(laboratory.energy[0]).toBeCloseTo(inLaboratory, 4);
  for (const [name, values] of Object.entries(observables))
    expect([name, profiles[name].map((slices) => slices[2])]).toEqual([name, values]);
  expect(Object.keys(observables)).toEqual(
    expect.arrayContaining(['quarkShare', 'regulatorChange']),
  );
  expect(await readEventSummary(out)).toMatchObject({ profiles, laboratory });

  const alone = await eventOf({ input: out, times: [0.4], slice: 0.4, workers: 1 });
  expect(alone.profiles).toBeUndefined();
  expect(alone.observables.energy[0]).toBeCloseTo(profiles.energy[1][3], 4);
});

test('error bars on slices are of each slice, and the fields are those of the mean', async () => {
  const out = join(scratchFolder(), 'out.h5');
  const request = { ...SLICED, collisions: 'closure', errorBars: true, out };
  const { errors, profiles, profileErrors } = await eventOf(request);
  expect(profileErrors.energy.map((slices) => slices[2])).toEqual(errors.energy);
  expect(profileErrors.energy[0]).toEqual(Array(4).fill(expect.closeTo(0, 12)));
  expect(Math.min(...profileErrors.energy[1])).toBeGreaterThan(0);
  const { T_tt } = await readEventFields(out, 1, ['T_tt']);
  expect([...T_tt].map((value) => 0.4 * 4 * value)).toEqual(
    profiles.energy[1].map((energy) => expect.closeTo(energy, 10)),
  );
});

test('a result for MUSIC comes with the lines of its input, and only on slices', async () => {
  const out = join(scratchFolder(), 'hydro.txt');
  const heard = [];
  const request = { ...SLICED, slices: 5, etaSize: 2.5, format: 'music', out, overwrite: true };
  const { events } = await runTransport(request, { onNotice: (notice) => heard.push(notice) });
  expect(events[0].musicInput).toMatch(
    /Initial_profile 95\n[^]*Grid_size_in_eta 5\nEta_grid_size 2\n/,
  );
  expect(heard).toContain(events[0].musicInput);
  const flat = { ...request, energy: '1', slices: undefined, etaSize: undefined };
  expect(await eventOf(flat)).not.toHaveProperty('musicInput');
});

test('a format that holds no slices is refused before the run', async () => {
  const out = join(scratchFolder(), 'out.txt');
  const onProgress = () => expect.unreachable();
  await expect(
    runTransport({ ...SLICED, format: 'kompost', out }, { onProgress }),
  ).rejects.toMatchObject({ name: 'InputError' });
  expect(existsSync(out)).toBe(false);
});

test.each([
  [{ etaSize: undefined }, /^`slices` needs `etaSize` too/],
  [{ slices: undefined }, /^`etaSize` needs `slices` too/],
  [{ slices: undefined, etaSize: undefined }, /depends on eta, but the event has no slices/],
  [{ slices: 0.5 }, /slices is 0.5. Give a whole number/],
  [{ etaStep: 0.5 }, /^`etaStep` is for files.* `etaSize` over `slices`/],
  [{ slice: 0 }, /^`slice` is for files.* in place of eta/],
  [
    { energy: undefined, size: undefined, cells: undefined, input: '0.dat' },
    /own slices.*`etaStep`/,
  ],
  [{ cells: [4000], slices: 4000 }, /needs about .* GB/],
])('slices with %o are refused with the remedy', async (change, message) => {
  await expect(runTransport({ ...SLICED, ...change })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});
