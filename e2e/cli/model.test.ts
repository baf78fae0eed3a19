import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGrid } from '@ektlab/grids';
import { evaluateKernel, saveKernelEvaluation, simulate } from '@ektlab/simulation';
import { saveEnsemble, saveModel } from '@ektlab/surrogates';
import { untrainedModel } from '@ektlab/surrogates/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ektlab, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const model = join(scratch.path, 'ensemble');
const formula = 'exp(-(p/300)^2)';

beforeAll(async () => {
  const grid = createGrid({ shape: [24] });
  const members = [1, 2, 3].map((seed) => ({ elastic: join(scratch.path, `${seed}.model`) }));
  for (const [seed, { elastic }] of members.entries()) {
    await saveModel(elastic, untrainedModel(grid, 'structured', 'elastic', seed));
  }
  const calibration = { level: 0.95, quantities: { p2: { factor: 3, floor: 1e-3 } } };
  await saveEnsemble(model, { name: 'untrained', members, calibration });
});

describe('--model', () => {
  it('adds jackknife errors and calibrated bands, and warns on stderr', async () => {
    const out = join(scratch.path, 'states.csv');
    const args = [
      'evolve',
      '--model',
      model,
      '--f',
      formula,
      '--times',
      '0,0.002',
      '--out',
      out,
      '--json',
      '--extrapolate',
    ];
    const { code, stdout, stderr } = await ektlab(args);
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/^warning: .*outside the model's training/),
    ]);
    const { moments, errors, bands } = JSON.parse(stdout);
    expect(Object.keys(errors)).toEqual(Object.keys(moments));
    expect(moments.energy[1] / moments.energy[0]).toBeCloseTo(1, 6);
    expect(errors.p2[0] / moments.p2[0]).toBeLessThan(1e-15);
    expect(errors.p2[1] / moments.p2[1]).toBeGreaterThan(1e-6);
    expect(bands).toEqual({ p2: [0, 3 * Math.hypot(errors.p2[1], 1e-3 * moments.p2[1])] });
    const rows = readFileSync(out, 'utf8').trim().split('\n').slice(1);
    expect(rows).toHaveLength(2 * 24);
    expect(Number(rows[24 + 10].split(',')[3])).toBeGreaterThan(0);
  });

  it('has no error to report without collisions', async () => {
    const { bands } = await simulate({ model, formula, times: [0, 1], collisions: false });
    expect(bands).toEqual({ p2: [0, 0] });
  });

  it("works on its own grid at the state's temperature, and reads its output back", async () => {
    const first = await evaluateKernel({
      model,
      formula,
      extrapolate: true,
      grid: [24],
      lambda: 10,
    });
    expect(first.grid.p[23] / first.temperature).toBeCloseTo(15, 6);
    expect(first.elastic.p2.error).toBeGreaterThan(0);
    expect(first.warnings).toContainEqual(
      expect.stringContaining('single rate is far less accurate'),
    );
    const input = join(scratch.path, 'rates.csv');
    await saveKernelEvaluation(input, first);
    const second = await evaluateKernel({ model, input, extrapolate: true });
    expect([second.elastic, second.inelastic]).toEqual([first.elastic, first.inelastic]);
  });

  it.each([
    [{ lambda: 5 }, 'λ = 10, not 5'],
    [{ screening: 'debye' }, 'not debye'],
    [{ grid: [64] }, '--grid 64 is asked for'],
    [{ pmax: 15 }, '--pmax 15 is asked for'],
    [{ formula: 'exp(-p-pz^2)' }, 'depends on direction'],
    [{ expansion: 'bjorken' }, 'isotropic'],
  ])('refuses %j', async (request, message) => {
    const error = await simulate({ model, formula, times: [1], ...request }).catch(
      (thrown) => thrown,
    );
    expect([error.name, error.message]).toEqual(['InputError', expect.stringContaining(message)]);
  });
});
