import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createGrid } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { expect, onTestFinished, test } from 'vitest';
import { distanceFromData } from '../state/neighbourhood.js';
import { sample } from '../testing/untrained.js';
import { trainModel } from './train-model.js';

test("a training that resumes after its last epoch gives the same model, with its states' range", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const grid = createGrid({ shape: [512] });
  // Several chunks of them, and the fullest state in the last.
  const states = Array.from({ length: 80 }, (_, k) => {
    const f = sample(grid, (px, py, pz) => (1 + k / 40) / Math.expm1(Math.hypot(px, py, pz)));
    const rate = f.map((value) => -value);
    return { f, elastic: rate, inelastic: rate };
  });
  const set = {
    grid,
    physics: DEFAULT_PHYSICS,
    count: states.length,
    read: (from, to) => states.slice(from, to),
  };
  const train = () =>
    trainModel({
      family: 'paper',
      target: 'elastic',
      train: set,
      validation: { ...set, count: 2 },
      hyperparameters: { hidden: [4] },
      epochs: 1,
      seed: 0,
      checkpoint: { path: join(folder, 'checkpoint'), everySeconds: 0 },
    });

  const unbroken = await train();
  // Three times the particles, at 3^¼ times the temperature.
  expect(unbroken.model.range.number[1]).toBeCloseTo(3 ** 0.25, 1);
  const remoteness = (f) => {
    const { neighbourhood } = unbroken.model;
    return distanceFromData(neighbourhood, grid.nodes, grid, f) / neighbourhood.radius;
  };
  expect(remoteness(states[50].f)).toBeLessThan(1);
  expect(
    remoteness(states[50].f.map((f, i) => f * (1 + 0.3 * Math.sin(3 * grid.p[i])))),
  ).toBeGreaterThan(1);
  expect((await train()).model).toEqual(unbroken.model);
});
