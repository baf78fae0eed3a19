import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { TrialRow } from '../../src/protocol/resources.js';
import { parseFilter } from '../table/filter.js';
import { fieldsOf } from './trial-fields.js';
import { decodeBrushes, encodeBrushes, isBrushed, trialFilter } from './trial-filter.js';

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
  const { test, problems } = parseFilter(text, trialFilter(fields));
  expect(problems).toEqual([]);
  expect(numbers(trials.filter(test))).toEqual(expected);
});

it.each([
  ['los<1', /no column “los”.*loss/],
  ['loss<', /needs a number/],
  ['loss<0,5', /needs a number/],
  ['activation>relu', /not a number/],
])('says what is wrong with "%s", and hides nothing for it', (text, message) => {
  const { test, problems } = parseFilter(text, trialFilter(fields));
  expect(problems.join()).toMatch(message);
  expect(trials.filter(test)).toEqual(trials);
});

it('keeps brushes through a URL, and leaves out trials that lack a brushed parameter', () => {
  const brushes = new Map([['a:b,c', [-1e-7, 2] as const]]);
  expect(decodeBrushes(encodeBrushes(brushes), fields)).toEqual(brushes);
  expect(numbers(trials.filter((trial) => isBrushed(trial, brushes, fields)))).toEqual([1]);
});

const reported = [
  { 'val acc': 0.9, 'has converged': true, 'stop reason': 'out of time', Gap: 1, gap: 5 },
  { 'val acc': 0.5, 'has converged': false, 'stop reason': 'out', Gap: 5, gap: 'n/a', 'p>0': 1 },
  {},
].map((metrics, number) => ({ ...trials[0], number, metrics }));
const metrics = fieldsOf({
  trials: reported,
  logarithmic: [],
  own: { isMaximised: false, scale: 'linear' },
});

it.each([
  ['val acc>0.6', [0]],
  ['complete "val acc" < 0.6', [1]],
  ['has converged=true', [0]],
  ['Has Converged != TRUE val acc<1', [1]],
  ['stop reason=out of time val acc>0', [0]],
  ["'stop reason'='out'", [1]],
  ['"of time"', [0]],
  ['Gap>2', [1]],
  ['gap>2', [0]],
  ['gap=n/a', [1]],
  ['p>0=1', [1]],
  ['state!=stopped early val acc>0', [0, 1]],
])('filters the metrics of a program by %s', (text, expected) => {
  const { test, problems } = parseFilter(text, trialFilter(metrics));
  expect(problems).toEqual([]);
  expect(numbers(reported.filter(test))).toEqual(expected);
});

it('finds a trial by any name and text that its program reports', () => {
  const text = fc.string({ minLength: 1 }).filter((each) => each === each.trim());
  const own = { isMaximised: false, scale: 'linear' } as const;
  fc.assert(
    fc.property(text, text, (name, value) => {
      fc.pre(!value.startsWith('='));
      const rows = [value, `${value}2`].map((each, number) => ({
        ...trials[0],
        number,
        metrics: { [name]: each },
      }));
      const columns = fieldsOf({ trials: rows, logarithmic: [], own });
      expect(
        numbers(rows.filter(parseFilter(`${name}=${value}`, trialFilter(columns)).test)),
      ).toEqual([0]);
    }),
    { seed: 1 },
  );
});
