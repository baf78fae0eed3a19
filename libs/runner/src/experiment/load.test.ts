import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { loadExperiment } from './load.js';
import { shippedExperiments } from './shipped.js';

const folder = mkdtempSync(join(tmpdir(), 'experiments '));
afterAll(() => rmSync(folder, { recursive: true }));

const warnings = [];
function load(content, ...set) {
  const path = join(folder, 'study.yaml');
  writeFileSync(path, content);
  warnings.length = 0;
  return loadExperiment(path, set, (warning) => warnings.push(warning));
}

const CLEAN =
  '# λ = 5\nphysics:\n  lambda: 5\ndata:\n  samples: 100000\nsearch:\n  space:\n    learningRate: 0.001\n';

test.each([...shippedExperiments().keys()])('the shipped experiment %s loads', (name) => {
  expect(loadExperiment(name, [], expect.fail).name).toBe(name);
});

test('a name that is not found is answered with all the shipped ones', () => {
  for (const name of shippedExperiments().keys()) {
    expect(() => loadExperiment('paper-anisotropic')).toThrow(`"${name}"`);
  }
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

test('no flavours are stored as an experiment of gluons always was', () => {
  expect(load('physics: { nf: 0 }')).toStrictEqual(load('seed: 0'));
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
  ['physics:\n  lambda: .nan', /physics\.lambda is NaN\. Give a positive number/],
  ['physics:\n  screening: isohtl', /Did you mean "isoHTL"/],
  ['data:\n  families:\n    - kind: peeks', /line 3: .*Did you mean "peaks"/],
  [
    'data:\n  families:\n    - kind: kurkela-zhu',
    /line 1: data: The family kurkela-zhu is anisotropic/,
  ],
  [
    'search:\n  space:\n    components: 8',
    /line 3: search\.space\.components: The structured family has no .*use the family paper/,
  ],
  [
    'model: { family: paper }\nsearch:\n  space:\n    displacement: 0.3',
    /line 4: .*Add an entry such as components/,
  ],
  ['physics:\n  nf: 7', /line 2: physics\.nf is 7\. Give at most 6/],
  [
    'physics:\n  nf: 3\nmodel: { family: paper }',
    /^[^\n]*line 2: .*paper family does not take quarks[^\n]*$/,
  ],
  [
    'physics:\n  lambda: [2, 20]',
    /line 2: physics\.lambda is the range \[2, 20\], but the structured family learns one λ/,
  ],
  ['physics:\n  lambda: [20, 2]', /line 2: physics\.lambda .*a rising range such as \[2, 20\]/],
  [
    'physics:\n  nf: 3\nsearch: { space: { family: { choice: [structured, paper] } } }',
    /line 2: .*paper family does not take quarks/,
  ],
  ['data:\n  families: [{ kind: peaks, quarkShare: [0, 0.5] }]', /line 1: .*Set physics\.nf/],
  [
    'grid: { shape: 8x5x4 }\nvalidation:\n  expanding: [{ kind: expanding-kurkela-zhu, quarkShare: [0, 0.5] }]',
    /line 3: validation\.expanding.*Set physics\.nf/,
  ],
  ['validation:\n  range: { quarkEnergy: [0, 1.2] }', /line 2: .*quarkEnergy.*Set physics\.nf/],
  ['validation:\n  families:\n    - kind: kurkela-zhu', /line 3: .*kurkela-zhu is anisotropic/],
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

test('a colon with no space after it, between braces, is read as meant', () => {
  const spaced = `physics: {lambda: 5, screening: debye}
search: {trials: 3, space: {learningRate: {float: [1e-4, 1e-2], log: true}}, first: [{hidden: [16]}]}
validation:
  thresholds: {momentError: 0.001, speedUp: {atLeast: 2}}
tracking: {mlflow: http://localhost:5000}`;
  const clean = load(spaced);
  expect([clean.physics.lambda, clean.validation.thresholds.momentError]).toEqual([5, 0.001]);
  const isClosedUp = fc.infiniteStream(fc.boolean());
  const property = fc.property(isClosedUp, (closes) => {
    const text = spaced.replace(/(?<=\{.*): /g, () => (closes.next().value ? ':' : ': '));
    expect(load(text)).toEqual(clean);
  });
  fc.assert(property, { seed: 2, numRuns: 20 });
  expect(load('seed: 1', 'physics={lambda:5}').physics.lambda).toBe(5);
});

test.each([
  ['data: {samples: 20,000}', /data\.samples is 20,000, .* as in 20000/],
  ['seed: 1\ndata: {samples: 20,000, events: 1,000}', /line 2: data\.samples is 20,000/],
  ['physics: {lambda:2,5}', /physics\.lambda is 2,5/],
  ['data:\n  samples: 20,000', /line 2: data\.samples is "20,000"\. .*no mark for thousands/],
  ['data:\n  samples: 20.000', /line 2: data\.samples is 20\.000\. Write 20 or 20000/],
  ['search: {space: {hidden: {value: [1,024]}}}', /1,024 in search\.space\.hidden\.value/],
  ['physics: {lambda=5}', /"lambda=5" in physics has no value/],
  ['search: {space: {batchSize 64}}', /"batchSize 64" in search\.space has no value/],
  ['search: {space: {learningRate: {float: [1, 2], log}}}', /"log" in .* has no value/],
  ['refine: {states: [{f: max(p, q)}]}', /text with a comma in quotes/],
  ['physics:\n  lambda:5', /line 1: physics is "lambda:5"\. Put a space after "lambda:"/],
  ['seed: 1\nname:a\ngrid: {}', /line 2.*Put a space after "name:"/],
  ['```yaml\nseed: 1\n```', /line 1.*Markdown/],
  ['seed:1', /Put a space after "seed:"/],
  ['physics:\n  lamda:', /line 2: physics\.lamda is not a known key/],
  ['search:\n  space:\n    learningrate:', /line 3: .*Did you mean "learningRate"/],
  ['validation: {thresholds: {speedUp: {atleast: 2}}}', /Did you mean "atLeast"/],
  ['search: {space: {learningRate: {float: [1, 2], log: yes}}}', /log is "yes"\. Give true or/],
  ['search: {space: {batchSize: [32, 64]}}', /batchSize is .*\{ choice: \[32,64\] \}/],
  ['data: {samples: 0}', /data\.samples is 0, and there are no pairs/],
  ['data: {samples: 1}', /Give at least 2, or 0/],
])('the slip in %j is refused, and its key named', (content, message) => {
  expect(() => load(content)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});

test.each([
  ['physics.lambda=', /^--set physics\.lambda: .*no value/],
  ['name= ', /^--set name: .*no value/],
  ['physics={lambda: }', /physics\.lambda has no value/],
  ['physics.lamda=null', /Did you mean "lambda"/],
  ['search.space.learningrate=null', /Did you mean "learningRate"/],
  ['name=run #2', /name is "run #2"/],
])('--set %s is refused', (set, message) => {
  expect(() => load(CLEAN, set)).toThrow(message);
});

test('the refusal of a --set names its key once', () => {
  expect(() => load('model: { family: paper }', 'physics.nf=2')).toThrow(
    /^--set physics\.nf: The paper family does not take quarks/,
  );
});

test('null goes back to the default, and an empty key in a file does so with a warning', () => {
  expect([load(CLEAN, 'physics.lambda=null').physics.lambda, ...warnings]).toEqual([10]);
  expect([load('physics:\n  lambda: # 5').physics.lambda, ...warnings]).toEqual([
    10,
    expect.stringContaining('line 2: physics.lambda has no value'),
  ]);
});

test('a list is read with or without spaces, and a mix of the two is warned of', () => {
  const read = (list) => load(`search: {space: {hidden: {value: ${list}}}}`).search.space.hidden;
  expect([read('[64,128]'), ...warnings]).toEqual([{ value: [64, 128] }]);
  expect([read('[512, 1,536]'), ...warnings]).toEqual([
    { value: [512, 1, 536] },
    expect.stringContaining('1,536 in search.space.hidden.value is read as two items'),
  ]);
});

test.each(['001', '1.10', '1e3', '0x1F', 'True', 'हिन्दी'])('the name %s stays as typed', (name) => {
  expect(load(`name: ${name}`).name).toBe(name);
  for (const typed of [name, `"${name}"`]) expect(load(CLEAN, `name=${typed}`).name).toBe(name);
});

test('other text stays as typed too, and accents are composed', () => {
  const formula = 'p<2 ? 0.5 : 0';
  const file = 'refine: {states: [{f: 0.50}, {f: p}]}';
  const { refine, name } = load(file, `refine.states.1.f=${formula}`, 'name=cafe\u0301');
  expect([name, ...refine.states.map(({ f }) => f)]).toEqual(['caf\u00e9', '0.50', formula]);
});

test('no value of the wrong kind is called just invalid', () => {
  const fields = [
    'search.space.hidden',
    'search.space.hidden.repeat',
    'search.space.hidden.when.x',
  ];
  fields.push('search.first.0.hidden', 'data.families.0', 'data.families.0.width', 'grid.shape');
  const file = 'search: {first: [{}]}\ndata: {families: [{kind: peaks}]}';
  for (const field of fields) {
    for (const value of ['[[1], {}]', '{a: 1}', '.inf']) {
      expect(() => load(file, `${field}=${value}`)).toThrow(/^(?!.*Invalid)/s);
    }
  }
});

test.each([
  ['', [], false],
  ['', ['data.validationShare=0.1'], false],
  ['', ['data.events=1000'], false],
  ['', ['data.samples=0'], false],
  ['data: {validationShare: 0.1}', [], false],
  ['data: {samples: 0, snapshots: 5}', [], false],
  ['data: {samples: 50}', ['data=null'], false],
  ['', ['data.samples=50'], true],
  ['', ['data.families=[{kind: peaks}]'], true],
  ['data: {}', ['data.validationShare=0.1'], true],
  ['data: {validationShare: 0.1, snapshots: 5}', [], true],
])('beside pairs, %j with %j generates samples: %s', (data, set, generates) => {
  writeFileSync(join(folder, 'pairs.h5'), '');
  expect(load(`pairs: [pairs.h5]\n${data}`, ...set).generates).toBe(generates);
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
