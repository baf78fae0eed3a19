import { readFileSync } from 'node:fs';
import { loadExperiment, shippedExperiments } from '@ektlab/runner';
import { loadEnsemble, PRETRAINED } from '@ektlab/surrogates';
import { expect, test } from 'vitest';
import { ektlab, ektlabJson } from '../testing/ektlab.js';

const { evolutions } = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));

test.each(evolutions)('a pretrained ensemble meets the reference evolution $name', async (row) => {
  const model = row.isotropic ? 'isotropic' : 'anisotropic';
  const args = ['evolve', '--model', model, '--f', row.f, '--times', row.times.join(), '--json'];
  const { stdout, stderr } = await ektlab(args);
  expect(stderr).not.toContain('warning');
  const { moments, errors, bands } = JSON.parse(stdout);
  for (const [name, expected] of Object.entries<number[]>(row.moments)) {
    const pressure = ['pxx', 'pzz'].includes(name);
    const scale = pressure ? row.moments.energy : expected;
    const worst = Math.max(...expected.map((x, i) => Math.abs(moments[name][i] - x) / scale[i]));
    expect(worst, name).toBeLessThan(pressure || row.isotropic ? 0.005 : 0.01);
  }
  expect(errors.p2[2]).toBeGreaterThan(0);
  expect(bands.p2[2]).toBeGreaterThanOrEqual(errors.p2[2]);
});

const withQuarks = JSON.parse(readFileSync('datasets/quarks.json', 'utf8'));

test.each(withQuarks.evolutions)(
  'isotropic-qcd meets the reference evolution $name',
  async (row) => {
    const state = ['--f', row.f, '--quarks', row.quarkF, '--times', row.times.join()];
    const { stdout, stderr } = await ektlab([
      'evolve',
      '--model',
      'isotropic-qcd',
      ...state,
      '--json',
    ]);
    expect(stderr).not.toContain('warning');
    const found = JSON.parse(stdout);
    for (const species of ['moments', 'quarks']) {
      for (const [name, expected] of Object.entries<number[]>(row[species])) {
        const errors = expected.map(
          (x, i) => Math.abs(found[species][name][i] - x) / row.moments[name][i],
        );
        expect(Math.max(...errors), `${species}.${name}`).toBeLessThan(0.005);
      }
    }
    expect(found.quarkBands.p2[2]).toBeGreaterThan(found.quarkErrors.p2[2]);
    expect(found.quarkBands.p2[2]).toBeLessThan(0.1 * found.quarks.p2[2]);
  },
);

test.each(['isotropic', 'isotropic-qcd', 'anisotropic', 'paper-isotropic'])(
  '%s has ten members, and passed its own experiment',
  async (name) => {
    const { members, physics, card } = (await loadEnsemble(name)).manifest;
    expect([members.length, physics.lambda]).toEqual([10, 10]);
    expect(card?.command).toBe(`ektlab run ${name}`);
    expect(new Set(card?.validation.flatMap(({ passed }) => passed ?? []))).toEqual(
      new Set([true]),
    );
  },
);

test.each(PRETRAINED)('no experiment is named %s unless it makes that ensemble', async (name) => {
  const { card } = (await loadEnsemble(name)).manifest;
  expect(shippedExperiments().has(name)).toBe(card?.command === `ektlab run ${name}`);
});

test('paper-anisotropic passed its experiment, in the range that it is used in', async () => {
  const { card, range, neighbourhood } = (await loadEnsemble('paper-anisotropic')).manifest;
  const limits = loadExperiment('paper-night').validation.range;
  expect(card?.outcome).toBe('passed');
  expect([range.leastPressure[0], range.scatterers[1], neighbourhood?.radius]).toEqual([
    limits.leastPressure[0],
    limits.scatterers[1],
    limits.distance,
  ]);
});

test.each([
  ['closure', ['numberError', 'anisotropyError']],
  ['closure-qcd', ['numberError', 'transverseEnergyError', 'anisotropyError']],
])(
  '%s misses only the aims that the manual names, and no default in its range',
  async (name, missed) => {
    const { card } = (await loadEnsemble(name)).manifest;
    expect(card?.command).toBe(`ektlab run ${name}`);
    const judged = card?.validation.filter(({ passed }) => passed !== undefined) ?? [];
    expect(judged.filter(({ passed }) => !passed)).toMatchObject(
      missed.map((key) => ({ key, meetsDefault: true })),
    );
    expect(JSON.stringify(judged)).toContain('over those of rta');
    expect(JSON.stringify(card)).not.toMatch(/invP|negative f/);
  },
);

test.each([
  ['paper-isotropic', 'exp(-p^2/6)/p'],
  ['paper-anisotropic', 'exp(-(px^2+1.5*py^2+4*pz^2)/8)/sqrt(px^2+1.5*py^2+4*pz^2)'],
])('%s follows the solver', { timeout: 120_000 }, async (model, f) => {
  const args = ['evolve', '--f', f, '--times', '0,0.3,1'];
  const { moments: solved } = await ektlabJson(args);
  const { moments: learned } = await ektlabJson([...args, '--model', model]);
  expect(Math.abs(solved.p2[2] / solved.p2[0] - 1)).toBeGreaterThan(0.04);
  for (const name of ['number', 'p2', 'pxx', 'pzz']) {
    const errors = [1, 2].map((k) => Math.abs(learned[name][k] / solved[name][k] - 1));
    expect(Math.max(...errors), name).toBeLessThan(0.02);
  }
});

test('a state three times as hot, and turned, evolves three times as fast', async () => {
  const evolve = async (f: string, t: number) =>
    (await ektlabJson(['evolve', '--model', 'anisotropic', '--f', f, '--times', `0,${t}`])).moments;
  const cold = await evolve('0.5*exp(-(px^2+py^2+3*pz^2)/8)', 0.6);
  const hot = await evolve('0.5*exp(-(3*px^2+py^2+pz^2)/72)', 0.2);
  expect(cold.pzz[1] / cold.pzz[0]).toBeGreaterThan(1.2);
  expect(hot.pxx[1] / hot.energy[1]).toBeCloseTo(cold.pzz[1] / cold.energy[1], 2);
  expect(hot.number[1] / 27 / cold.number[1]).toBeCloseTo(1, 2);
});

test('another coupling is refused by name', async () => {
  const args = ['--model', 'isotropic', '--f', 'exp(-p)', '--times', '1', '--lambda', '5'];
  const { code, stderr } = await ektlab(['evolve', ...args]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/10.*5|5.*10/s)]);
});
