import { expect, test } from 'vitest';
import quarks from '../../datasets/quarks.json';
import { ektlab, ektlabJson } from '../testing/ektlab.js';

const THERMAL = ['--nf', '3', '--f', '1/(exp(p)-1)', '--quarks', '1/(exp(p)+1)'];

const worstOf = (found: number[], expected: number[]) =>
  Math.max(...expected.map((value, at) => Math.abs(found[at] / value - 1)));

test("kernel gives a separate solver's thermal rates, in the documented shape", async () => {
  const [{ sizes, scattering, collinear, dileptons }] = quarks.thermalProbes;
  const result = await ektlabJson([
    'kernel',
    ...THERMAL,
    '--photons',
    `${sizes}`,
    '--dileptons',
    `${sizes}`,
  ]);
  expect([result.photons.p, result.dileptons.mass]).toEqual([sizes, sizes]);
  expect(worstOf(result.photons.scattering, scattering)).toBeLessThan(0.03);
  expect(worstOf(result.photons.collinear, collinear)).toBeLessThan(0.03);
  expect(worstOf(result.dileptons.rate, dileptons)).toBeLessThan(0.03);
});

test("an expansion gives a separate solver's yields", async () => {
  const [{ f, screening, times, photons, dileptons }] = quarks.bjorken;
  const result = await ektlabJson([
    ...['evolve', '--nf', '3', '--f', f, '--screening', screening, '--expansion', 'bjorken'],
    ...[
      '--times',
      `${times.slice(0, 5)}`,
      '--photons',
      `${photons.pt}`,
      '--dileptons',
      `${dileptons.mass}`,
    ],
  ]);
  expect([result.photons.pt, result.dileptons.mass]).toEqual([photons.pt, dileptons.mass]);
  for (const at of [3, 4]) {
    expect(worstOf(result.photons.yield[at], photons.yield[at])).toBeLessThan(0.06);
    expect(worstOf(result.dileptons.yield[at], dileptons.yield[at])).toBeLessThan(0.04);
  }
  // The quarks move across the beam.
  expect(Math.max(...result.dileptons.polarisation[2])).toBeLessThan(-0.05);
});

test('the tables of an evolution are the same on one core and on two', async () => {
  const args = [
    'evolve',
    ...THERMAL,
    '--expansion',
    'bjorken',
    '--times',
    '1,1.1',
    '--grid',
    '16x9',
  ];
  const probes = ['--photons', '1,2', '--dileptons', '2', '--probe-samples', '64'];
  const [one, two] = await Promise.all(
    ['1', '2'].map((workers) => ektlab([...args, ...probes, '--workers', workers])),
  );
  expect(one.stdout).toMatch(/dN\/\(d²x d²p_T dy\)\nt +pt +yield +error +scattering.*\n1\.1 +1 /);
  expect(two.stdout).toBe(one.stdout);
});

test.each([
  [['--f', 'exp(-p)', '--photons', '1'], '--nf'],
  [[...THERMAL, '--dileptons', '1,x'], 'Value 2 is "x"'],
  [[...THERMAL, '--photons', `${Array(201).fill(1)}`], 'It has 201 values'],
])('evolve %j exits 2 and names %s', async (args, words) => {
  const { code, stderr } = await ektlab(['evolve', '--times', '0,1', ...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
});
