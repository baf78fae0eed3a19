import { afterAll, expect, test } from 'vitest';
import { loadExperiment, shippedExperiments } from '@ektlab/runner';
import { ektlab, scratchFolder } from '../testing/ektlab.js';
import { set, TINY } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const SMALL_3D = {
  'grid.shape': '12x5x6',
  'data.samples': 60,
  'data.snapshots': 3,
  'data.labelGrid': '14x7x8',
  'validation.times': [0.1, 1],
};
/** Barely trained dense networks are rough, and following them far takes minutes. */
const BRIEF = { 'validation.times': [0.001, 0.002], 'validation.lateTime': 0.004 };
const SMALL_REFINE = {
  'refine.labels': 8,
  'refine.rounds': 1,
  'refine.evolutions': 2,
  'refine.heldOut': 1,
  'refine.epochs': 1,
};

const SMALL_CLOSURE = {
  'grid.shape': '20x25',
  'data.samples': 120,
  'data.snapshots': 6,
  'data.events': 4096,
  'data.evolutionEvents': 2048,
  'data.transportEvents': 1,
  'data.diluteEvents': 0,
  'data.validationEvents': 1,
  'search.epochs': 1,
  'validation.events': 2048,
  'validation.states': 2,
  'validation.transportEvents': 0,
  ...SMALL_REFINE,
  'refine.transportEvents': 1,
};
/** The manual's tutorial runs `smoke-closure` as it is. */
const NAMES = [...shippedExperiments().keys()].filter((name) => name !== 'smoke-closure');

test.each(NAMES)('%s runs to a verdict at reduced size', { timeout: 300_000 }, async (name) => {
  const { grid, refine, model, search } = loadExperiment(name);
  const fields = {
    ...TINY,
    'search.trials': 2,
    'validation.states': 1,
    ...(String(grid.shape).includes('x') &&
      (model.family === 'closure' ? SMALL_CLOSURE : SMALL_3D)),
    ...(refine && SMALL_REFINE),
    ...(model.family === 'paper' && BRIEF),
  };
  const { code, stdout, stderr } = await ektlab([
    'run',
    name,
    '--workspace',
    scratch.path,
    '--json',
    ...set(fields),
  ]);
  expect(stdout, stderr).not.toBe('');
  const { verdict } = JSON.parse(stdout);
  expect(code).toBe(verdict.passed ? 0 : 1);
  const figure = Object.fromEntries(verdict.checks.map((check) => [check.name, check.value]));

  if (model.family === 'structured') {
    expect(figure.momentError).toBeLessThan(0.05);
    expect(figure.energyDrift).toBeLessThan(1e-9);
    expect(figure.equilibriumDistance).toBeLessThan(0.02);
    expect(figure.failedEvolutions).toBe(0);
  } else if (model.family === 'closure') {
    expect(figure.plOverEError).toBeLessThan(0.05);
    expect(figure.equilibriumDistance).toBeLessThan(1e-4);
    expect(figure.failedEvolutions).toBe(0);
  } else if (search.space.components) {
    expect(figure.energyDrift).toBeLessThan(1e-6);
    expect(figure.failedEvolutions).toBe(0);
  } else {
    // The paper's networks conserve nothing, and the validation must show it.
    expect(figure.failedEvolutions > 0 || figure.energyDrift > 1e-5).toBe(true);
  }
});
