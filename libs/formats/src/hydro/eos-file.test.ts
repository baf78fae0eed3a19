import { gzipSync } from 'node:zlib';
import { hotQcdAt } from '@ektlab/transport/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { saved } from '../events/testing/scratch-events.js';
import { readEquationOfState } from './eos-file.js';

const STATES = [0.12, 0.15, 0.2, 0.3, 0.5].map(hotQcdAt);
const ROWS = STATES.map(({ e, pressure, entropy, temperature }) => [
  e,
  pressure,
  entropy,
  temperature,
]);
const textOf = (rows, between = ' ') => rows.map((row) => `${row.join(between)}\n`).join('');
const binary = (rows) => new Uint8Array(Float64Array.from(rows.flat()).buffer);
const read = async (content) => (await readEquationOfState(saved('eos.dat', content))).table;

function expectStates(table) {
  for (const [name, logs] of Object.entries(table)) {
    expect([...logs].map(Math.exp)).toEqual(STATES.map((state) => expect.closeTo(state[name], 9)));
  }
}

it.each([
  ["MUSIC's binary table, which starts at the vacuum", binary([[0, 0, 0, 0], ...ROWS])],
  ['that table gzipped', gzipSync(binary(ROWS))],
  ['text with no header', textOf(ROWS)],
  ['falling rows, one of them twice', textOf([...ROWS, ROWS[2]].reverse())],
  ['UTF-16', Buffer.from(`\uFEFF${textOf(ROWS, '\t')}`, 'utf16le')],
  [
    'a column of remarks',
    textOf([['e', 'P', 's', 'T', 'note'], ...ROWS.map((row) => [...row, 'fit'])], ','),
  ],
  ['decimal commas', textOf(ROWS, ';').replaceAll('.', ',')],
])('reads %s', async (_, content) => expectStates(await read(content)));

it('finds the columns by their names, in any order and among others', () => {
  const names = ['energy density [GeV/fm^3]', 'P', 's (1/fm^3)', 'T', 'cs2'];
  const orders = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
  const property = fc.asyncProperty(
    orders,
    fc.constantFrom(' ', ',', '\t'),
    async (order, between) => {
      const rows = [names, ...ROWS.map((row) => [...row, 0.2])].map((row) =>
        order.map((at) => row[at]),
      );
      expectStates(await read(`# ${textOf(rows, between)}`));
    },
  );
  return fc.assert(property, { seed: 1, numRuns: 20 });
});

const changed = (change) => textOf(ROWS.map((row) => change(...row)));

it.each([
  [changed((e, p, s, t) => [e, p, s, 1000 * t]), /line 1: .* T = 120, but Ts differs from e \+ P/],
  [changed((e, p, s, t) => [p, e, s, t]), /line 1: .* P is above e/],
  [changed((e, p, s, t) => [e, p, t, s]), /line 5: .* s\/T³ is/],
  [changed((e, p, s, t) => [e / 0.1973, p / 0.1973, s, t / 0.1973]), /s\/T³ is 0.1/],
  [changed((e, p, s) => [e, p, s]), /has 3 of the four columns/],
  [changed((e, p, s, t) => [e, -p, s, t]), /not all of them are positive/],
  [textOf(ROWS.slice(0, 2)), /has 2 states/],
  [binary([[1, 0.25, 5, 0.25], ...ROWS]).slice(0, -8), /not whole rows of four float64/],
  ['a title\n', /no row of numbers. Give conformal, hotqcd, or a table/],
])('refuses a table that would be misread (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
