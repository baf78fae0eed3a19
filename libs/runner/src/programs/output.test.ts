import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ProgramOutput } from './output.js';

function read(...pieces: string[]) {
  const output = new ProgramOutput();
  for (const piece of pieces) output.addStdout(piece);
  output.finish();
  return output.take();
}

it.each([
  ['{"value": 0.25}\n', 0.25],
  ['\ufeff {"value":1E-3}\r\n', 0.001],
  ['{"value": "0.5"}', 0.5],
  ['50%\r\u001b[K{"value": 2}\n', 2],
  ['{\n  "value": 1,\n  "parts": [\n    {"value": 7}\n  ]\n}\n', 1],
  ['{"value":\r\n2}', 2],
  ['{ a stray brace\n{"value": 3}\n', 3],
  ['{\n  {"value": 4}\nnot closed\n', 4],
  ['{"value": 10000000000000000000}', 1e19],
  ['{"value": NaN}\n', NaN],
  ['{"value": -nan}\n', NaN],
  ['{"value": null}\n', NaN],
  ['{"value": true}\n', NaN],
  ['{"value": -Infinity}\n', -Infinity],
  ['{"value": 3, "other": inf}\n', 3],
])('%j reports %d', (text, value) => {
  expect(read(text).reports).toEqual([{ value, step: undefined, metrics: {} }]);
});

it.each(['{"loss": 1}\n', "{'value': 1}\n", '[{"value": 1}]\n', 'got {"value": 1}\n', '0.25\n'])(
  '%j is log',
  (text) => expect(read(text)).toEqual({ log: text, reports: [] }),
);

it('leaves the words in strings alone', () => {
  const [{ metrics }] = read('{"value": 1, "NaN": "a \\"inf\\" NaN"}').reports;
  expect(metrics).toEqual({ NaN: 'a "inf" NaN' });
});

it('keeps every digit of a long integer', () => {
  const [{ metrics }] = read(
    '{"value": 1, "seed": 9007199254740993, "x": 0.12345678901234567}',
  ).reports;
  expect(metrics).toEqual({ seed: '9007199254740993', x: 0.12345678901234566 });
});

it('reads the same wherever the pipe cuts the text', () => {
  const text =
    'start\r\n{\r\n "step": 1,\r\n "value": 4\r\n}\r\n10%\r20%\n{"value": 2, "top": 0.5}\nend';
  fc.assert(
    fc.property(fc.array(fc.nat(text.length)), (cuts) => {
      const ends = [0, ...cuts.sort((a, b) => a - b), text.length];
      expect(read(...ends.slice(1).map((end, at) => text.slice(ends[at], end)))).toEqual({
        log: 'start\n10%\n20%\nend\n',
        reports: [
          { step: 1, value: 4, metrics: {} },
          { value: 2, metrics: { top: 0.5 } },
        ],
      });
    }),
    { seed: 1 },
  );
});

it('keeps the end of a flood, and the report after it', () => {
  const { log, reports } = read(...Array(20).fill('x'.repeat(50_000)), 'end\n{"value": 1}\n');
  expect([log.length, log.slice(-5), reports.length]).toEqual([100_000, 'xend\n', 1]);
});

it.each([
  ['{"value": 5}\ntraining...{"value": 1}\n', 'training...{"value": 1}'],
  ['{"value": 5}\n{"value": .5}\ndone\n', '{"value": .5}'],
  ['{"value": 5}\nresult: {\n  "value": 1\n}\n', '"value": 1'],
  ['{"value": 5}\n{\n  "value": 1,\n', '"value": 1,'],
  ['{"value": 5}\n{\n  "setting": {\n    "value": 1\n  }\n}\n', undefined],
  ["{'step': 1, 'value': 2}", "{'step': 1, 'value': 2}"],
  ['settings: {"value": 3}\n{"value": 5}\nthe value: 5\n', undefined],
])('%j ends with the garbled report %j', (text, garbled) => {
  const output = new ProgramOutput();
  output.addStdout(text);
  output.finish();
  expect(output.garbled).toBe(garbled);
});
