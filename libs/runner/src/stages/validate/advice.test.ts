import { describeChanges } from '@ektlab/workspace';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../experiment/load.js';
import { FIGURE_NAMES } from '../../schema/thresholds.js';
import { adviceFor } from './advice.js';

const PAPER = ['model.family=paper'];
const experiment = loadExperiment('smoke', PAPER);
const after = (...names) =>
  adviceFor({ checks: names.map((name) => ({ name, passed: false })) }, experiment);

test('the first advice fits the check that failed', () => {
  expect(after('negativeStates')[0].set).toContain('model.family=structured');
  expect(after('momentError')[0].set).toEqual(['ensemble.epochs=36']);
  expect(after('bandCoverage')[0].set).toContain('validation.calibrationStates=27');
  expect(after('speedUp')[0].set).toContain('search.secondObjective=evolutionSeconds');
});

test('every advice is a change that the experiment accepts', () => {
  const advice = after(...FIGURE_NAMES);
  expect(advice).toHaveLength(7);
  for (const { set } of advice)
    expect(describeChanges(experiment, loadExperiment('smoke', [...PAPER, ...set]))).not.toEqual(
      [],
    );
});
