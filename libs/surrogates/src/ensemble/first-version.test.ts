import { expect, test } from 'vitest';
import { reviewFirstVersion } from './first-version.js';

const README = '| Theory | gluons |\n| Inelastic kernel | exact |\n';
const FIRST_README = '| Inelastic kernel | exact |\n| Theory | gluons |\n| Grid | 64 |\n';
const ERROR = {
  name: 'Largest relative error of invP, number and p2',
  value: 1e-3,
  limit: '≤ 0.01',
  passed: true,
};
const COVERAGE = {
  name: 'Share of the moments inside the calibrated 95% band',
  value: 1,
  limit: '≥ 0.8',
  passed: true,
};

function review({
  run = 'quickstart',
  states = 10,
  factor = 5,
  coverage = 1,
  rows = [ERROR],
  family = 'structured',
  readme = README,
}) {
  const fits = { p2: { factor, floor: 1e-4 } };
  const card = {
    command: `ektlab run ${run}`,
    data: [`Validated against the solver up to t = 8/T on ${states} held-out states, 2 of them`],
    validation: [...rows, { ...COVERAGE, value: coverage }],
  };
  const calibration = { level: 0.95, quantities: fits, expanding: fits };
  const now = reviewFirstVersion({ calibration, card }, family, readme);
  return {
    bands: ['quantities', 'expanding'].filter((kind) => now.calibration?.[kind]?.p2),
    outcome: now.card.outcome,
    coverage: now.card.validation.at(-1).passed,
  };
}

test.each([
  [{}, ['quantities', 'expanding']],
  [{ run: 'smoke' }, []],
  [{ coverage: 0.6 }, []],
  [{ run: 'quickstart --set validation.calibrationStates=8' }, []],
  [{ run: "smoke --set 'validation={calibrationStates: 20}'" }, ['quantities', 'expanding']],
  [{ run: 'anisotropic --set validation.expandingCalibrationStates=2' }, ['quantities']],
  [{ run: 'closure --set validation.calibrationStates=15', family: 'closure' }, ['expanding']],
  [{ run: 'own.yaml' }, ['quantities']],
  [{ run: 'own.yaml', states: 3 }, []],
  [{ run: 'own.yaml', factor: 500 }, []],
])('an ensemble of version 1 with %j keeps its verdict, and the bands of %j', (fields, bands) => {
  expect(review(fields)).toEqual({
    bands,
    outcome: 'passed',
    coverage: bands.length ? true : undefined,
  });
});

test.each([
  ['0.1.0 made it', { readme: FIRST_README }],
  ['its README is gone', { readme: '' }],
])('a pass is outdated, and gives no bands, if %s', (_, fields) => {
  expect(review(fields)).toEqual({ bands: [], outcome: 'outdated', coverage: undefined });
});

test.each([
  ['no error could miss its threshold', [{ ...ERROR, limit: '≤ 1' }]],
  [
    'a large error was not judged',
    [ERROR, { name: 'Events: largest error of the anisotropy', value: 1.09 }],
  ],
])('a pass is withdrawn, and sound bands stay, if %s', (_, rows) => {
  expect(review({ rows })).toMatchObject({
    bands: ['quantities', 'expanding'],
    outcome: 'unjudged',
  });
});
