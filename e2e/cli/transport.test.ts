import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readEventSummary } from '@ektlab/formats';
import { afterAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';
import { writeTrento } from '../testing/events.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const words = (text: string) => ['transport', ...text.split(' ')];

test('a formula streams freely, and the JSON has a value for each time', async () => {
  const args = words(
    '--energy 40*exp(-x^2-y^2/2) --size 12 --cells 24 --times 0.5,1 --collisions none',
  );
  const result = await ektlabJson([...args, '--squeeze', '1000'], here);
  expect(Object.keys(result)).toEqual(['times', 'seconds', 'events']);
  expect(result.events).toEqual([
    { name: 'formula', resolution: expect.any(Object), observables: expect.any(Object) },
  ]);
  const { energy, centralTtt, eccentricity2, beyondHydro } = result.events[0].observables;
  // Without longitudinal pressure, τ ∫ T^ττ stays at 0.5 × 40 π √2.
  expect(energy.map((value) => value / (20 * Math.PI * Math.SQRT2))).toEqual([
    expect.closeTo(1, 4),
    expect.closeTo(1, 3),
  ]);
  expect(centralTtt[0]).toBeCloseTo(40, 4);
  expect(eccentricity2[0]).toBeCloseTo(1 / 3, 3);
  expect(beyondHydro[0]).toBe(1);
});

test('says and records the resolution, and grows the output unless the grid is fixed', async () => {
  const args = words(
    '--energy 400*exp(-r^2/0.08) --size 2 --cells 20 --times 0.2,1.5 --collisions none',
  );
  const grown = await ektlab([...args, '--json', '--out', 'grown.h5'], here);
  const { resolution, observables } = JSON.parse(grown.stdout).events[0];
  const cells = 20 + 2 * resolution.addedCells;
  expect(grown.stderr).toMatch(
    new RegExp(`${resolution.azimuths} azimuths.* ${cells} × ${cells} cells`),
  );
  expect(resolution.azimuths).toBeGreaterThan(24);
  expect(observables.escaped[1] / observables.energy[0]).toBeLessThan(1e-4);
  expect(await readEventSummary(join(scratch.path, 'grown.h5'))).toMatchObject({
    resolution,
    lattice: { nx: cells, x0: expect.closeTo(-cells / 20, 9) },
  });

  const fixed = await ektlab([...args, '--fixed-grid', '--azimuths', '8'], here);
  expect(fixed.stderr).toMatch(/ 8 azimuths.* 20 × 20 cells\.\n.*left through the edge/s);
});

test('warns of cells that are too coarse, and advises only a time of hand-over that it saw', async () => {
  const event = '--energy 150*exp(-x^2/2-y^2/5) --size 16 --cells 10 --times 0.2,0.8,3';
  const options = '--collisions rta --eta-over-s 0.16 --format music --out coarse.txt';
  const { stderr } = await ektlab(words(`${event} ${options}`), here);
  expect(stderr).toMatch(/cells of 1\.6 fm are too coarse.* \d+% of its peak, and v2 by about/);
  expect(stderr).toMatch(/MUSIC may abort there\. At 0\.8 fm it is/);
});

for (const name of ['0.dat', '1.dat']) writeTrento(scratch.path, name, 10);

test.each([
  ['--input 0.dat --collisions rta', /needs a viscosity.*--eta-over-s/],
  ['--input 0.dat --collisions magic', /--collisions is "magic". Use closure/],
  ['--input 0.dat --polar-step 2', /--polar-step is 2. Give a number from 0.02 to 1/],
  ['--input 0.dat --eta-over-s 0,16', /--eta-over-s is "0,16". Give a positive number/],
  ['--input 0.dat --etaoverS 1', /Did you mean --eta-over-s/],
  ['--input 0.dat --collisions none --out 0.dat', /0\.dat is the input/],
  ['--input 0.dat 1.dat --collisions none --out all.h5', /2 events. Give a folder/],
  ['--input 0.dat --collisions none --run ../up', /cannot name a folder/],
  ['--energy x --size 4 --cells 8 --collisions none', /--energy is -2 at x = -2/],
  ['--energy 1 --size 4 --cells 100000 --collisions none', /[GT]i?B/],
])('%s exits 2 with its cause', async (args, message) => {
  const { code, stdout, stderr } = await ektlab(words(`${args} --times 0.2,1`), here);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(existsSync(join(scratch.path, 'ektlab-runs'))).toBe(false);
});

test('a resumed batch repeats its warnings, and names a result that is out of date', async () => {
  const [odd, other] = ['odd.dat', 'other.dat'].map((name) => writeTrento(scratch.path, name, 100));
  const text = readFileSync(join(scratch.path, odd), 'utf8');
  writeFileSync(join(scratch.path, odd), text.replace('mult = 100', 'mult = 150'));
  const args = words(`--input ${odd} ${other} --times 0.2 --out again`);
  expect((await ektlab(args, here)).stderr).toContain('0.612372 fm, which is not round');

  writeFileSync(join(scratch.path, other), '1 2\n3\n');
  const { stderr } = await ektlab(args, here);
  expect(stderr).toMatch(/reused/);
  expect(stderr).toContain('which is not round');
  expect(stderr).toMatch(/other\.h5 is left from an earlier run/);
});
