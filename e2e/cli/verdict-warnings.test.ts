import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { evaluateKernel, loadTheory, simulate } from '@ektlab/simulation';
import { loadEnsemble, pretrainedFolder, updateEnsemble } from '@ektlab/surrogates';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const cardWith = (...validation) => ({ command: 'ektlab run own', data: [], validation });
const PRESSURE = { name: 'Error of a pressure', value: 0.02, limit: '≤ 0.01' };

async function copyOf(name, card) {
  const model = join(scratch.path, name);
  cpSync(pretrainedFolder(name), model, { recursive: true });
  await updateEnsemble(model, { card });
  return model;
}

const ofTransport = async (model) => (await loadTheory({ model, times: [0.2, 1] })).warnings;

test.each([
  [
    'failed',
    cardWith({ ...PRESSURE, passed: false }),
    /failed its verdict.*pressure: 0.02, against ≤ 0.01/,
  ],
  ['was not judged', cardWith(PRESSURE), /has no verdict: its checks/],
  ['was not validated', undefined, /has no verdict: it has not been validated/],
])('kernel, evolve and transport say that an ensemble %s', async (_, card, message) => {
  const request = { model: await copyOf('isotropic', card), formula: 'exp(-p^2/6)/p', workers: 1 };
  for (const warnings of [
    (await evaluateKernel(request)).warnings,
    (await simulate({ ...request, times: [0.001] })).warnings,
    await ofTransport(await copyOf('closure', card)),
  ]) {
    expect(warnings).toContainEqual(expect.stringMatching(message));
  }
});

test.each([2, 20])(
  'the closure for gluons draws no warning at λ = %d, with its error bars',
  async (lambda) => {
    expect((await loadTheory({ lambda, errorBars: true, times: [0.2, 1] })).warnings).toEqual([]);
  },
);

test('transport trusts a closure that passed only if an event had a part in that', async () => {
  const model = await copyOf('closure', cardWith({ ...PRESSURE, passed: true }));
  expect(await ofTransport(model)).toEqual([expect.stringContaining('no verdict on the flow')]);
  const flow = { ...PRESSURE, key: 'anisotropyError', passed: true };
  expect(await ofTransport(await copyOf('closure', cardWith(flow)))).toEqual([]);
});

test('a miss within the default thresholds is told of any ensemble but a pretrained one', async () => {
  const { card } = (await loadEnsemble('closure')).manifest;
  expect(await ofTransport(await copyOf('closure', card))).toEqual([
    expect.stringContaining('failed its verdict'),
  ]);
  expect((await loadTheory({ nf: 3, times: [0.2, 1] })).warnings).toEqual([]);
});
