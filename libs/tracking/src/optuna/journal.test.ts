import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSampleSearch } from '../testing/sample-search.js';
import { optunaJournal } from './journal.js';

test("a journal has Optuna's states, choices by index, and Python's words for NaN and infinity", () => {
  const folder = mkdtempSync(join(tmpdir(), 'journal '));
  const { store, study, fill } = openSampleSearch(folder);
  onTestFinished(() => {
    store.close();
    rmSync(folder, { recursive: true });
  });
  fill();
  const journal = optunaJournal(store, 'sample', [study]);
  const notFinite = '"intermediate_values":{"1":Infinity,"2":-Infinity,"3":NaN},';
  expect(journal).toContain(notFinite);

  const operations = journal
    .replace(notFinite, '')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(operations[0]).toMatchObject({
    op_code: 0,
    study_name: 'sample-elastic',
    directions: [1],
  });
  expect(operations.filter(({ op_code }) => op_code === 4)).toMatchObject([
    {
      state: 1,
      values: [1],
      params: { 'hidden.0': 2, 'hidden.1': 24 },
      intermediate_values: { 1: 3, 2: 2, 3: 1 },
    },
    { state: 2, values: [9] },
    { state: 3, values: null, params: { note: 0 } },
    { state: 0, values: null },
  ]);
});
