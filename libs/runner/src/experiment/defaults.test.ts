import { describeChanges } from '@ektlab/workspace';
import { expect, it } from 'vitest';
import { fieldsInEffect } from './defaults.js';
import { loadExperiment } from './load.js';
import { shippedExperiments } from './shipped.js';

const stored = (name: string, set: string[] = []) =>
  JSON.parse(JSON.stringify(loadExperiment(name, set)));
const changes = (before, after) => describeChanges(fieldsInEffect(before), fieldsInEffect(after));

// The values are those that the manual gives.
it.each([
  ['smoke', 'physics.nf', 0],
  ['smoke', 'grid.pmin', 0.01],
  ['smoke-anisotropic', 'grid.pmin', 0.1],
  ['smoke', 'grid.pmax', 15],
  ['smoke', 'data.snapshots', 30],
  ['smoke-anisotropic', 'data.snapshots', 12],
  ['smoke-closure', 'data.snapshots', 10],
  ['smoke', 'data.perturbations.count', 5],
  ['smoke', 'search.objective', 'loss'],
  ['smoke', 'search.evolutions', 6],
  ['smoke', 'ensemble.pick', 'best'],
  ['smoke', 'validation.stepper', 'stiff'],
  ['smoke', 'validation.thresholds.numberError', 0.05],
])('in %s, leaving out %s is the same as giving %j', (name, field, value) => {
  const withValue = (given) => {
    const config = stored(name);
    const path = field.split('.');
    path.slice(0, -1).reduce((section, key) => section[key], config)[path.at(-1)] = given;
    return JSON.parse(JSON.stringify(config));
  };
  expect(changes(withValue(undefined), withValue(value))).toEqual([]);
});

it('gives the default beside a value that differs from it', () => {
  expect(changes(stored('smoke'), stored('smoke', ['grid.pmax=20']))).toEqual([
    'grid.pmax: 15 → 20',
  ]);
});

it('fills in a field that an earlier release did not store', () => {
  const old = stored('smoke');
  delete old.physics.interpolation;
  expect(changes(old, stored('smoke'))).toEqual([]);
});

it('changes no value that a shipped experiment gives', () => {
  for (const name of shippedExperiments().keys()) {
    const config = stored(name);
    expect(fieldsInEffect(config)).toMatchObject(config);
  }
});
