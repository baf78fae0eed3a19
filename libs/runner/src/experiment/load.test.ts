import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { loadExperiment } from './load.js';
import { shippedExperiments } from './shipped.js';

const folder = mkdtempSync(join(tmpdir(), 'experiments '));
afterAll(() => rmSync(folder, { recursive: true }));

function load(content, ...set) {
  const path = join(folder, 'study.yaml');
  writeFileSync(path, content);
  return loadExperiment(path, set);
}

const CLEAN =
  '# λ = 5\nphysics:\n  lambda: 5\ndata:\n  samples: 100000\nsearch:\n  space:\n    learningRate: 0.001\n';

test.each([...shippedExperiments().keys()])('the shipped experiment %s loads', (name) => {
  expect(loadExperiment(name).name).toBe(name);
});

test.each([
  ['a BOM and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['CR alone', CLEAN.replaceAll('\n', '\r')],
  ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['1e5 as a count and 1e-3', CLEAN.replace('100000', '1e5').replace('0.001', '1e-3')],
  ['a section whose lines are commented out', `${CLEAN}ensemble:\n  # members: 4\n`],
])('a file with %s equals the clean one', (_, content) => {
  expect(load(content)).toEqual(load(CLEAN));
});

test('--set overrides any field, and adds to the default space', () => {
  const { search, grid, data } = load(
    'data:\n  families: [{ kind: peaks }]\n',
    'search.trials=1e2',
    'grid.shape=16x5x6',
    'search.space.batchSize={choice: [8, 16]}',
    'data.families.0.share=3',
  );
  expect(search.trials).toBe(100);
  expect(grid.shape).toBe('16x5x6');
  expect(search.space).toMatchObject({ batchSize: { choice: [8, 16] }, hidden: expect.anything() });
  expect(data.families[0].share).toBe(3);
});

test.each([
  ['seed: 1\nserach: {}', /line 2: serach is not a known key\. Did you mean "search"\?/],
  ['search:\n  early_stopping: {}', /line 2: .*Did you mean "earlyStopping"/],
  ['lambda: 5', /line 1: lambda is not a known key\. Did you mean physics\.lambda\?/],
  ['model:\n  epochs: 5', /line 2: .*Did you mean search\.epochs or ensemble\.epochs/],
  ['search:\n  trials: 2.5', /line 2: search\.trials is 2\.5\. Give a whole number/],
  ['search:\n  trials: "24"', /search\.trials is "24"\. Write it without quotes/],
  ['search:\n  trials: 0', /search\.trials is 0\. Give at least 1/],
  ['physics:\n  lambda: .nan', /physics\.lambda is NaN\. Give a finite number/],
  ['physics:\n  screening: isohtl', /Did you mean "isoHTL"/],
  ['data:\n  families:\n    - kind: peeks', /line 3: .*Did you mean "peaks"/],
  [
    'data:\n  families:\n    - kind: kurkela-zhu',
    /line 1: data: The family kurkela-zhu is anisotropic/,
  ],
  ['search:\n  space:\n    learningrate: 0.1', /line 3: .*Did you mean "learningRate"/],
  ['search:\n  space:\n    batchSize: { float: [8, 64] }', /line 3: .*Give a whole number/],
  ['search:\n  space:\n    hidden: { value: [1e9] }', /line 3: .*1000000000/],
  [
    'search:\n  space:\n    hidden: { int: [8, 8192], repeat: [1, 3] }',
    /line 3: .*8192→8192→8192.* the limit is/,
  ],
  ['search:\n  first:\n    - { hidden: [7] }', /line 3: search\.first\.0: hidden is \[7\]/],
  ['validation:\n  thresholds:\n    energydrift: 1', /Did you mean "energyDrift"/],
  ['grid:\n  shape: 1000x1000x1000', /line 1: grid: .*Use at most/],
  ['name: ../../outside', /name is "\.\.\/\.\.\/outside"\. It names a folder/],
  ['version: 2', /version is 2\. .*upgrade/],
  ['pairs: [absent.h5]', /There is no file .*absent\.h5/],
  ['search:\n\ttrials: 3', /line 2, column 1: .*Indent with spaces/],
  ['seed: 1\nseed: 2', /line 2.*Keep one of the two/],
  ['a: &a [*a]', /alias/],
  ['', /ektlab init/],
  [`#${'x'.repeat(300_000)}`, /at most 262144/],
])('the fault in %j is named with its place and remedy', (content, message) => {
  expect(() => load(content)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});

test('a fault in an override is blamed on the override', () => {
  expect(() => load('seed: 1', 'search.trails=3')).toThrow(/^--set search\.trails: .*"trials"/);
  expect(() => load('seed: 1', 'trials')).toThrow(/is not key=value/);
  expect(() => load('seed: 1', '__proto__.x=1')).toThrow(/is not key=value/);
});

test('a password in the MLflow address is refused without being repeated', () => {
  for (const url of [
    'http://me:hunter2@localhost:5000',
    'ftp://me:hunter2@localhost',
    'http://localhost?token=hunter2',
  ]) {
    expect(() => load(`tracking:\n  mlflow: ${url}`)).toThrow(/^(?!.*hunter2).*tracking\.mlflow/s);
  }
});

test('aliases that multiply are refused before they expand', () => {
  const levels = Array.from(
    { length: 12 },
    (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`)}]`,
  );
  expect(() => load(['k0: &k0 [0]', ...levels].join('\n'))).toThrow(/at most 100 aliases/);
});

test('any edit of a file either loads or gives an InputError', () => {
  const piece = fc.oneof(
    fc.constantFrom('\n', ' ', ':', '[', '{', '-', '&a ', '*a', '!!', '"', 'null', '1e999'),
    fc.string(),
  );
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(12), piece);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (now, [at, cut, insert]) => now.slice(0, at) + insert + now.slice(at + cut),
        CLEAN,
      );
      try {
        expect(load(text).version).toBe(1);
      } catch (error) {
        expect(error.name, error.message).toBe('InputError');
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
