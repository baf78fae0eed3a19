import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeJson, encodeJson } from './json.js';

it('carries every number, and keeps the text "NaN" apart from the number', () => {
  const number = fc.oneof(fc.double(), fc.constantFrom(NaN, Infinity, -Infinity)).map((x) => x + 0);
  const record = fc.record({
    losses: fc.array(number),
    name: fc.constantFrom('NaN', 'x'),
    error: fc.constant(null),
  });
  fc.assert(
    fc.property(record, (value) => {
      expect(decodeJson(encodeJson(value))).toEqual(value);
    }),
    { seed: 1 },
  );
});

it('reads the nulls that plain JSON leaves in a list as NaN, not as zero', () => {
  expect(decodeJson(JSON.stringify([1, NaN]))).toEqual([1, NaN]);
});
