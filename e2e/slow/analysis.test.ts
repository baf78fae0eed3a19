import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paceTemperatures, solverCollisions, transport } from '@ektlab/transport';
import { eventOf } from '@ektlab/transport/testing';
import { parse } from 'csv-parse/sync';
import { afterAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';
import { writeTrento } from '../testing/events.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const words = (text: string) => ['transport', '--workers', '1', ...text.split(' ')];
const pathOf = (name: string) => join(scratch.path, name);

test('a batch from τ = 0 writes a table with its headers, which only the same command replaces', async () => {
  const inputs = [100, 200].map((mult, at) => writeTrento(scratch.path, `${at}.dat`, mult));
  const text = readFileSync(pathOf(inputs[0]), 'utf8');
  writeFileSync(
    pathOf(inputs[0]),
    text.replace('\n', '\n# b = 3.5\n# npart = 300\n# energy = -high\n'),
  );
  const physics =
    '--times 0,0.6 --scale 2 --collisions rta --eta-over-s 0.1+T --eos hotqcd --match entropy';
  const batch = `--input ${inputs.join(' ')} ${physics} --azimuths 12 --table table.csv`;
  const first = await ektlab(words(`${batch} --out batch --json`), here);
  expect(first.stderr).toMatch(/times 2; total energy 200 GeV at 0 fm/);
  expect(first.stderr).toMatch(
    /at 0.6 fm the hand-over changes the entropy by 0%, the energy by -\d/,
  );

  const table = readFileSync(pathOf('table.csv'), 'utf8');
  const rows = parse(table, { columns: true, cast: true });
  const { events } = JSON.parse(first.stdout);
  expect(rows).toMatchObject([
    {
      name: 'event_0',
      time: 0,
      b: 3.5,
      npart: 300,
      'header.energy': "'-high",
      energy: expect.closeTo(200, 2),
    },
    { name: 'event_0', time: 0.6, b: 3.5, v2: events[0].observables.v2[1] },
    {
      name: 'event_1',
      time: 0,
      b: '',
      mult: expect.closeTo(200, 2),
      energy: expect.closeTo(400, 2),
    },
    { name: 'event_1', time: 0.6, energyJump: events[1].observables.energyJump[1] },
  ]);

  expect((await ektlab(words(`${batch} --out batch`), here)).stderr).toMatch(
    /reused[^]*Wrote table.csv/,
  );
  const other = await ektlab(words(batch), here);
  expect([other.code, other.stderr]).toEqual([
    2,
    expect.stringMatching(/table.csv exists already.*--table/),
  ]);
  expect(readFileSync(pathOf('table.csv'), 'utf8')).toBe(table);

  // Its result starts again from τ = 0, with the formula that it recorded, and is not scaled twice.
  const again = await ektlabJson(
    words('--input batch/event_0.h5 --times 0,0.6 --azimuths 12 --fixed-grid'),
    here,
  );
  expect(again.events[0].observables.energy[1] / events[0].observables.energy[1]).toBeCloseTo(1, 3);
});

test('the solver from τ = 0 follows its usual run from Q_s τ = 1', async () => {
  const solver =
    '--size 1 --cells 1 --collisions solver --events 8192 --nodes 16 --momenta 12 --azimuths 8 --polar-step 0.75';
  const energyOf = async (text: string) =>
    (await ektlabJson(words(`${solver} ${text}`), here)).events[0].observables.energy[1];
  // At τe = 100 GeV/fm² and λ = 10, Q_s is 1.894 GeV, and 1/Q_s is 0.1042 fm.
  const usual = await energyOf('--energy 959.7 --times 0.1042,0.5');
  // The lattice takes over after the plasma has formed, or long before.
  for (const time of [0.3, 0.03]) {
    expect(
      (await energyOf(`--energy 100 --times 0,0.5 --lattice-from ${time}`)) / usual,
    ).toBeCloseTo(1, 1.7);
  }
});

test('the solver collides each cell at the η/s of its own T', async () => {
  const small = { events: 2048, nodes: 16, momenta: 12, ownEtaOverS: 0.56 };
  const box = { geometry: 'box', times: [0, 0.2], azimuths: 8, polarStep: 1, workers: 1 };
  const pressureWith = async (collisions) =>
    (
      await transport(
        eventOf(1, [1, 1], () => 20),
        { ...box, collisions },
      )
    ).frames[1].tensor.zz[0];
  // 20 GeV/fm³ of gluons have T = 0.41 GeV.
  const paces = paceTemperatures().map((temperature) =>
    Math.abs(temperature - 0.41) < 0.02 ? 4 : 0.1,
  );
  const varying = await pressureWith({
    ...(await solverCollisions({ ...small, etaOverS: 1 })),
    paces,
  });
  expect(
    varying / (await pressureWith(await solverCollisions({ ...small, etaOverS: 0.25 }))),
  ).toBeCloseTo(1, 3);
});
