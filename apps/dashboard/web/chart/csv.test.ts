import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toCsv } from './csv.js';

it('reads back as the same text, apart from a mark before what could be a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",;aφ1') });
  fc.assert(
    fc.property(text, (cell) => {
      const [[read]] = parse(toCsv([[cell, 1]]), { bom: true });
      expect([cell, `'${cell}`]).toContain(read);
      expect(read).not.toMatch(/^(\s*[=+\-@]|[\t\r])/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('keeps negative numbers as numbers, at full precision', () => {
  expect(toCsv([[-0.1 - 0.2, 1e-21, NaN, undefined, '=A1']])).toBe(
    "\uFEFF-0.30000000000000004,1e-21,NaN,,'=A1\r\n",
  );
});
