import { simulate } from '@ektlab/simulation';
import { pretrainedFolder } from '@ektlab/surrogates';
import { expect, it } from 'vitest';
import { inPageWords } from './page-wording.js';

const ensemble = { folder: pretrainedFolder('isotropic'), name: 'isotropic' };

it.each([
  ['a state with angles', { formula: 'exp(-sqrt(p^2+3*pz^2))' }],
  ['an expansion', { formula: 'exp(-p)', expansion: 'bjorken', times: [1, 2] }],
  ['an infinite energy', { formula: '1/p' }],
])('the refusal of %s loses its flags and its folder', async (_, state) => {
  const request = { model: ensemble.folder, times: [0, 0.01], workers: 1, ...state };
  const { message } = await simulate(request).catch((error) => error);
  expect(message).toMatch(/ --[a-z]/);
  expect(inPageWords(message, ensemble)).not.toMatch(/--[a-z]|pretrained/);
});

it.each([
  ['isotropic-qcd', { photons: [1e3] }, /^“Photons” has 1000, .* Leave it out\.$/],
  ['closure-qcd', { dileptons: [12] }, /^“Dileptons” has 12\. [^-]+ value out\. “Outside[^-]+$/],
])('the refusal by %s of %o names its field', async (name, probes, worded) => {
  const quarks = { folder: pretrainedFolder(name), name };
  const request = { model: quarks.folder, formula: '1/(exp(p)-1)', times: [0, 0.01], workers: 1 };
  const { message } = await simulate({ ...request, ...probes }).catch((error) => error);
  expect(inPageWords(message, quarks)).toMatch(worded);
});

it('names a missing ensemble in one pair of quotes', async () => {
  const missing = { folder: pretrainedFolder('lost'), name: 'lost' };
  const request = { model: missing.folder, formula: 'exp(-p)', times: [0, 1] };
  const { message } = await simulate(request).catch((error) => error);
  expect(inPageWords(message, missing)).toMatch(/^There is no ensemble in “lost”: /);
});

it('leaves a formula with a double minus alone', () => {
  expect(inPageWords('exp(--pmin) is unknown.', ensemble)).toBe('exp(--pmin) is unknown.');
});
