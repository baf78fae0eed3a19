import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import { plasmaOf } from '@ektlab/grids';
import { decodeNetwork } from '@ektlab/networks';
import { expect, onTestFinished, test } from 'vitest';
import { loadModel, saveModel } from '../../../member/model-file.js';
import { randomClosure } from '../testing/random-closure.js';
import { saveRandomClosure } from '../testing/random-ensemble.js';
import { closureOf } from './model.js';

const plasma = plasmaOf(3);
const { linear, design, network } = randomClosure(1, 1, { plasma });

/** The rates grow as λ² over a logarithm, and each band's share of that drifts. */
function ratesAt(lambda) {
  const factor = lambda ** 2 * Math.log(1 + 40 / lambda);
  return linear.map((matrix, band) =>
    matrix.map((rate) => rate * factor * lambda ** (0.05 * band)),
  );
}

function modelWith(details) {
  const nodes = [2, 4.3, 9.3, 20].map((lambda) => ({ lambda, linear: ratesAt(lambda) }));
  const all = { nodes, design, cells: {}, ...details };
  return { grid: { plasma }, physics: { lambda: 10 }, network, details: all };
}

test.each([2, 3, 6.5, 14, 20])('the linear rates at λ = %f follow those at the nodes', (lambda) => {
  const exact = ratesAt(lambda).flat();
  const own = closureOf(modelWith({}), lambda).linear.flat();
  const errors = own.map((rate, at) => Math.abs(rate - exact[at]) / (Math.abs(exact[at]) + 1e-6));
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});

test.each([1.9, 21, NaN])('λ = %f is refused with the range', (lambda) => {
  expect(() => closureOf(modelWith({}), lambda)).toThrow(`from 2 to 20, not ${lambda}`);
});

test.each([
  { design: undefined },
  { design: { ...design, rayInputs: design.rayInputs.with(0, 'photon.size') } },
  { design: { ...design, cellInputs: design.cellInputs.slice(1) } },
  { design: { ...design, bands: design.bands.toReversed() } },
  { nodes: [] },
  { nodes: [{ lambda: 10, linear: linear.map((matrix) => matrix.slice(0, 9)) }] },
])('details that do not fit the networks are refused (%#)', (details) => {
  expect(() => closureOf(modelWith(details))).toThrow(InputError);
});

test('a closure with a veil has a version that a release without veils refuses', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-veil-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(await saveRandomClosure(folder, 3), 'member-0-elastic.model');
  const version = () => decodeNetwork(readFileSync(path), path).metadata.version;
  const model = await loadModel(path);
  expect([version(), closureOf(model).design.veil]).toEqual([7, design.veil]);
  const details = { ...model.details, design: { ...design, veil: undefined } };
  await saveModel(path, { ...model, details });
  expect([version(), closureOf(await loadModel(path)).design.veil]).toEqual([6, 0]);
});
