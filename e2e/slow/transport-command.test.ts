import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';
import { COARSE, writeTrento } from '../testing/events.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const words = (text: string) => ['transport', ...text.split(' ')];

test('its own result goes on at one of its times, and converts to MUSIC with a regulator', async () => {
  const input = writeTrento(scratch.path, 'one.dat', 100);
  const rta = '--collisions rta --eta-over-s 1';
  const first = await ektlab(
    words(`--input ${input} --times 0.2,0.4,0.6 ${rta} --fixed-grid --out one.h5 --json`),
    here,
  );
  expect(first.stderr).toMatch(/^one\.dat: TRENTo text, 16 × 16 cells of 0\.5 fm.* 100 GeV/);
  const { energy } = JSON.parse(first.stdout).events[0].observables;

  const [again] = (await ektlabJson(words(`--input one.h5 --times 0.4,0.6 ${rta}`), here)).events;
  expect(again.observables.energy[0] / energy[1]).toBeCloseTo(1, 5);
  expect(again.observables.energy[1] / energy[2]).toBeCloseTo(1, 2);
  expect(again.mismatch.stress).toBeLessThan(0.01);

  const convert = words('--input one.h5 --times 0.6 --format music --out one.txt');
  expect((await ektlab(convert, here)).stderr).toMatch(
    /too far from equilibrium for hydrodynamics.*--regulator/,
  );
  await ektlabJson([...convert, '--regulator', '0', '--overwrite'], here);
  const rows = readFileSync(join(scratch.path, 'one.txt'), 'utf8').trim().split('\n').slice(1);
  expect(rows.filter((row) => / [1-9][\d.]*( \S+){3}( 0){10}$/.test(row))).toHaveLength(256);
});

test('a run that goes on from its own result keeps the recorded physics, unless told otherwise', async () => {
  const wave = '--energy 10+cos(pi*x/2) --size 4 --cells 16x1 --geometry box --periodic';
  const made = (eta) =>
    `${wave} --times 0,1 --collisions rta --eta-over-s ${eta} --out box${eta}.h5`;
  for (const eta of [1, 2]) await ektlabJson(words(made(eta)), here);
  const onward = async (options: string) =>
    (await ektlabJson(words(`--input box1.h5 --times 1,2${options}`), here)).events[0].observables;

  const kept = await onward('');
  expect(kept.energy[1]).toBeCloseTo(160, 3);
  expect(kept).toEqual(await onward(' --geometry box --periodic --collisions rta --eta-over-s 1'));
  expect((await onward(' --eta-over-s 0.2')).plOverPt[1]).toBeGreaterThan(1.2 * kept.plOverPt[1]);

  const mixed = await ektlab(words('--input box1.h5 box2.h5 --times 1,2'), here);
  expect([mixed.code, mixed.stderr]).toEqual([2, expect.stringMatching(/-s 1, but box2 .*-s 2/)]);
});

describe('a batch', () => {
  const inputs = [10, 20, 30].map((mult, i) => writeTrento(scratch.path, `${i}.dat`, mult));
  const batch = (...more: string[]) =>
    ektlab([...words('--times 0.2,0.3 --json'), ...COARSE, '--input', ...inputs, ...more], here);
  const reused = (stderr: string) => stderr.match(/\w+(?= reused)/g)?.sort() ?? [];

  test('outlives a bad event, and runs again only what is missing or has changed', async () => {
    const options = ['--collisions', 'rta', '--out', 'batch', '--eta-over-s'];
    writeFileSync(join(scratch.path, 'bad.dat'), '1 2\n3\n');
    const first = await batch('bad.dat', ...options, '0.5');
    const { events } = JSON.parse(first.stdout);
    expect(first.code).toBe(2);
    expect(events.map(({ name, observables }) => [name, observables?.energy[0]])).toEqual([
      ['event_0', expect.closeTo(10, 4)],
      ['event_1', expect.closeTo(20, 4)],
      ['event_2', expect.closeTo(30, 4)],
      ['bad', undefined],
    ]);
    expect(events[3].error).toMatch(/bad\.dat, line 2/);

    const written = statSync(join(scratch.path, 'batch/event_0.h5')).mtimeMs;
    writeFileSync(join(scratch.path, 'batch/event_1.h5'), 'damaged');
    rmSync(join(scratch.path, 'batch/event_2.h5'));
    writeTrento(scratch.path, '2.dat', 35);
    const second = await batch(...options, '0.5');
    expect([second.code, reused(second.stderr)]).toEqual([0, ['event_0']]);
    expect(JSON.parse(second.stdout).events.slice(0, 2)).toEqual(events.slice(0, 2));
    expect(statSync(join(scratch.path, 'batch/event_0.h5')).mtimeMs).toBe(written);

    const third = await batch(...options, '0.25', '--overwrite');
    expect([third.code, reused(third.stderr)]).toEqual([0, []]);
  });

  test('without --out resumes from the workspace, and leaves nothing there once it is whole', async () => {
    const options = ['--collisions', 'none', '--workspace', 'notes'];
    expect((await batch('missing.dat', ...options)).code).toBe(2);
    const { code, stderr } = await batch(...options);
    expect([code, reused(stderr)]).toEqual([0, ['event_0', 'event_1', 'event_2']]);
    expect(readdirSync(join(scratch.path, 'notes'))).toEqual([]);
  });
});

test('the solver says how long it will take, and heeds its seed and the coupling', async () => {
  const args = '--energy 100 --size 1 --cells 1 --times 0.2,0.3 --collisions solver --json';
  const cheap = [...words(`${args} --events 2048 --nodes 16 --momenta 16`), ...COARSE];
  async function pressureRatio(...options: string[]) {
    const { stdout, stderr } = await ektlab([...cheap, ...options], here);
    expect(stderr).toMatch(/formula will take about \d/);
    return JSON.parse(stdout).events[0].observables.plOverPt[1];
  }
  const [plain, reseeded] = [await pressureRatio(), await pressureRatio('--seed', '1')];
  expect(reseeded).not.toBe(plain);
  expect(reseeded / plain).toBeCloseTo(1, 0);
  expect(await pressureRatio('--lambda', '30')).toBeGreaterThan(1.5 * plain);
});
