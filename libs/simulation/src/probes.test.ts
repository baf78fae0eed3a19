import { readFileSync } from 'node:fs';
import { ratesOf } from '@ektlab/probes';
import { describe, expect, test } from 'vitest';
import { evaluateKernel } from './evaluate-kernel.js';
import { simulate } from './simulate.js';

const [reference] = JSON.parse(readFileSync('datasets/quarks.json', 'utf8')).thermalProbes;
const THERMAL = { formula: '1/(exp(p)-1)', quarks: '1/(exp(p)+1)', nf: 3, workers: 1 };
const AT_TWO = { photons: [2], dileptons: [2], probeSamples: 1024 };
const RATES = {
  photons: reference.scattering[1] + reference.collinear[1],
  dileptons: reference.dileptons[1],
};

describe('in a box', () => {
  test.each([undefined, 'closure'])(
    'a thermal state emits at its rate for ever, with the model %s',
    async (model) => {
      const times = [0, 2, 1e5];
      const run = await simulate({
        ...THERMAL,
        ...AT_TWO,
        times,
        model,
        ...(!model && { grid: [32] }),
      });
      expect([run.photons.p, run.dileptons.mass]).toEqual([[2], [2]]);
      for (const probe of ['photons', 'dileptons']) {
        expect(run[probe].yield[0]).toEqual([0]);
        for (const at of [1, 2])
          expect(run[probe].yield[at][0] / (times[at] * RATES[probe])).toBeCloseTo(1, 1);
      }
    },
  );

  test('dileptons first grow as t³ from a start without quarks, which one step may cover', async () => {
    const request = {
      formula: THERMAL.formula,
      nf: 3,
      grid: [32],
      dileptons: [3],
      times: [0, 1e-3],
    };
    const run = await simulate({ ...request, probeSamples: 2048 });
    const { grid, f } = run.frames[1];
    const settings = {
      dileptons: [3],
      plasma: grid.plasma,
      lambda: 10,
      seed: 1,
      measure: 'total',
    } as const;
    const [rate] = ratesOf(grid, f, settings).dileptons.yield;
    expect(run.dileptons.yield[1][0] / ((rate * 1e-3) / 3)).toBeCloseTo(1, 1);
  });

  test('asking for probes changes no moment', async () => {
    const request = { formula: 'exp(-p^2/6)/p', nf: 3, grid: [24], times: [0, 0.3] };
    const [plain, probed] = [
      await simulate(request),
      await simulate({ ...request, ...AT_TWO, probeSamples: 16 }),
    ];
    expect(probed.moments).toEqual(plain.moments);
    expect(plain).not.toHaveProperty('photons');
  });
});

test.each([
  [{ nf: 0, quarks: undefined, photons: [1] }, /Photons come from quarks.*--nf/],
  [{ nf: undefined, quarks: undefined, dileptons: [1] }, /Dileptons come from quarks.*--nf/],
  [{ photons: [1, 40] }, /--photons has 40.*raise --pmax/],
  [{ dileptons: [1e-4] }, /--dileptons has 0.0001.*lower --pmin/],
  [{ photons: [1, -2] }, /positive numbers/],
  [{ photons: [] }, /1 to 200/],
  [{ dileptons: 2 }, /list of numbers/],
  [{ quarks: '0.3*exp(-p-pz^2)', grid: [16, 9], photons: [1] }, /isotropic state.*evolve/],
])('the rates with %j are refused', async (changes, message) => {
  await expect(evaluateKernel({ ...THERMAL, ...changes })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a closure is refused beyond what three moments give, unless it may extrapolate', async () => {
  const request = {
    ...THERMAL,
    model: 'closure',
    times: [0, 0.01],
    dileptons: [0.3],
    probeSamples: 16,
  };
  await expect(simulate(request)).rejects.toThrow(/--dileptons has 0.3.*Use the solver/);
  const { warnings } = await simulate({ ...request, extrapolate: true });
  expect(warnings).toContainEqual(expect.stringMatching(/--dileptons has 0.3.*far off/));
});
