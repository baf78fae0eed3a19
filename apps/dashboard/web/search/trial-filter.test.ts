import { expect, it } from 'vitest';
import type { TrialRow } from '../../src/protocol/resources.js';
import { fieldsOf } from './trial-fields.js';
import {
  decodeBrushes,
  encodeBrushes,
  isBrushed,
  parseFilter,
  sortTrials,
} from './trial-filter.js';

const trials = [
  { state: 'complete', loss: 0.5, params: { 'hidden.0': 64, activation: 'relu' } },
  { state: 'pruned', loss: 0.002, params: { 'hidden.0': 128, 'a:b,c': 1, activation: 'SiLU' } },
  {
    state: 'failed',
    error: 'The loss became NaN.',
    params: { 'hidden.0': 16, activation: 'relu' },
  },
  { state: 'complete', loss: 0, params: { 'hidden.0': 64, activation: 'tanh' } },
].map((trial, number) => ({ ...trial, number, id: number, onFront: false }) as TrialRow);
const fields = fieldsOf({ trials, logarithmic: [] });
const numbers = (rows: TrialRow[]) => rows.map(({ number }) => number);

it.each([
  ['', [0, 1, 2, 3]],
  ['loss<1e-2', [1, 3]],
  [' Loss <= 0.5  complete ', [0, 3]],
  ['hidden.0=64 activation!=tanh', [0]],
  ['activation==silu', [1]],
  ['state=failed', [2]],
  ['nan', [2]],
  ['3', [3]],
])('lets the right trials through the filter "%s"', (text, expected) => {
  const { test, problems } = parseFilter(text, fields);
  expect(problems).toEqual([]);
  expect(numbers(trials.filter(test))).toEqual(expected);
});

it.each([
  ['los<1', /no column “los”.*loss/],
  ['loss<', /needs a number/],
  ['loss<0,5', /needs a number/],
  ['activation>relu', /not a number/],
])('says what is wrong with "%s", and hides nothing for it', (text, message) => {
  const { test, problems } = parseFilter(text, fields);
  expect(problems.join()).toMatch(message);
  expect(trials.filter(test)).toEqual(trials);
});

it('sorts trials without a loss last in both directions', () => {
  expect(numbers(sortTrials(trials, { key: 'loss', descending: false }, fields))).toEqual([
    3, 1, 0, 2,
  ]);
  expect(numbers(sortTrials(trials, { key: 'loss', descending: true }, fields))).toEqual([
    0, 1, 3, 2,
  ]);
});

it('keeps brushes through a URL, and leaves out trials that lack a brushed parameter', () => {
  const brushes = new Map([['a:b,c', [-1e-7, 2] as const]]);
  expect(decodeBrushes(encodeBrushes(brushes), fields)).toEqual(brushes);
  expect(numbers(trials.filter((trial) => isBrushed(trial, brushes, fields)))).toEqual([1]);
});
