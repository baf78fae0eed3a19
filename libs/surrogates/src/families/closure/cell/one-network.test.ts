import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transport } from '@ektlab/transport';
import { eventOf } from '@ektlab/transport/testing';
import { expect, test } from 'vitest';
import { RATE } from '../../../../assembly/closure/layout.js';
import { loadModel } from '../../../member/model-file.js';
import { cellOf } from '../testing/random-closure.js';
import { closureCollisions } from '../transport/collisions.js';
import { ClosureCore } from './core.js';
import { closureOf } from './model.js';

// The first member of the closure of commit 6573786, and what that commit computed with it.
const fixture = (ending) =>
  fileURLToPath(new URL(`../testing/one-network.${ending}`, import.meta.url));
const model = await loadModel(fixture('model'));
const recorded = JSON.parse(readFileSync(fixture('json'), 'utf8'));

test('a closure with one network gives a moving, squeezed cell the rates that it did', () => {
  const cell = cellOf((x, y, z) => [1 / (1 - 0.4 * x) / Math.hypot(1, 3 * z, x + y), 0.6]);
  const core = new ClosureCore(closureOf(model));
  core.setRays(cell.rays);
  core.load(cell.moments);
  core.computeRates();
  const rates = core.read(RATE, 3);
  const errors = recorded.rates.map((rate, at) => Math.abs(rates[29 * at] - rate));
  expect(Math.max(...errors)).toBeLessThan(2e-4);
});

test('a closure with one network evolves an event as it did', async () => {
  const options = {
    ...recorded.options,
    timeStep: 0.05,
    workers: 1,
    collisions: closureCollisions(model, 0.16),
  };
  const waves = (x, y) =>
    40 + 25 * Math.cos((Math.PI * x) / 4) + 10 * Math.sin((Math.PI * (x + y)) / 4);
  const { observables } = (await transport(eventOf(8, [8, 8], waves), options)).frames[1];
  const { transverseEnergy, anisotropyRe, anisotropyIm } = recorded.event;
  const shift = Math.hypot(
    observables.anisotropyRe - anisotropyRe,
    observables.anisotropyIm - anisotropyIm,
  );
  expect(Math.abs(observables.transverseEnergy / transverseEnergy - 1)).toBeLessThan(3e-4);
  expect(shift / Math.hypot(anisotropyRe, anisotropyIm)).toBeLessThan(3e-3);
});
