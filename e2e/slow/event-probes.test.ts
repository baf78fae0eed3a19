import { afterAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';
import { writeTrento } from '../testing/events.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const HBAR_C = 0.1973269804;
const COARSE = '--nf 3 --azimuths 8 --polar-step 0.8 --fixed-grid --probe-samples 32';
const eventsOf = async (options: string) =>
  (await ektlabJson(['transport', ...options.split(' ')], here)).events;

test('with the solver, a uniform event emits what `evolve` does', async () => {
  // The usual start with Q_s = 1 GeV, from Q_s τ = 1 to 3, on 4 fm².
  const probes = '--nf 3 --photons 2 --dileptons 2 --probe-samples 1024 --workers 1';
  const start = '1.8864*exp(-(p^2+99*pz^2)/4.86)/sqrt(p^2+99*pz^2)';
  const alone = await ektlabJson(
    `evolve --f ${start} --expansion bjorken --times 1,3 ${probes}`.split(' '),
    here,
  );
  const [event] = await eventsOf(
    `--energy ${0.573 / HBAR_C ** 3} --size 2 --cells 1 --times ${HBAR_C},${3 * HBAR_C} --collisions solver ${probes}`,
  );
  for (const probe of ['photons', 'dileptons']) {
    const wanted = (alone[probe].yield[1][0] * 4) / HBAR_C ** 2;
    expect(Math.abs(event[probe].yield[1][0] / wanted - 1)).toBeLessThan(0.06);
  }
});

test('the spectra are the same on one core, on two, and in a batch', async () => {
  const [one, other] = [300, 200].map((energy) =>
    writeTrento(scratch.path, `${energy}.dat`, energy),
  );
  const options = `--times 0,0.5,1 --lattice-from 0.1 --time-step 0.12 --photons 1 --dileptons 2 ${COARSE}`;
  const spectraOf = async (more: string) => {
    const [{ photons, dileptons }] = await eventsOf(`${options} ${more}`);
    return { photons, dileptons };
  };
  const first = await spectraOf(`--input ${one} --workers 1`);
  expect(first.dileptons.yield[2][0]).toBeGreaterThan(0);
  expect(await spectraOf(`--input ${one} --workers 2`)).toEqual(first);
  expect(await spectraOf(`--input ${one} ${other} --workers 2 --out batch`)).toEqual(first);
});

test('an event that is too cold for the closure fails alone, and names the solver', async () => {
  const files = [300, 0.01].map((energy) => writeTrento(scratch.path, `e${energy}.dat`, energy));
  const { code, stdout, stderr } = await ektlab(
    `transport --input ${files.join(' ')} --times 0.2,0.4 --photons 1,2 ${COARSE}`.split(' '),
    here,
  );
  expect(code).toBe(2);
  expect(stderr).toMatch(/1 of 2 events failed.*--photons has 1 GeV.*--collisions solver/);
  expect(stdout).toMatch(/pt \(GeV\) +1 +2\ne300 +\d/);
});
