import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { openSampleSearch } from '../testing/sample-search.js';
import { trialsCsv } from './trials-csv.js';

let folder, search;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'csv '));
  search = openSampleSearch(folder, { objectives: ['loss', 'weights'] });
});
afterEach(() => {
  search.store.close();
  rmSync(folder, { recursive: true });
});

test('each trial is a row, with empty cells for what it lacks and negative numbers as numbers', () => {
  search.fill();
  expect(parse(trialsCsv(search.store, [search.study]), { columns: true })).toMatchObject([
    {
      study: 'elastic',
      number: '0',
      state: 'complete',
      value: '1',
      values_weights: '100',
      params_shift: '-0.75',
      params_note: `it's "λ"`,
    },
    { state: 'pruned', value: '9', 'params_hidden.1': '', params_note: "'=1+1" },
    { state: 'failed', value: '', error: `'@diverged, =at "once"` },
    { state: 'running', params_note: 'true', datetime_complete: '' },
  ]);
});

test('no text becomes a formula, whether commas, semicolons or tabs split the cells', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@＝;,"\t\r\n a') });
  fc.assert(
    fc.property(text, (error) => {
      search.store.finishTrial(search.start(0), { state: 'failed', error });
      const csv = trialsCsv(search.store, [search.study]);
      const cells = [...parse(csv).flat(), ...csv.split(/[;\t\r\n]/)];
      expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
