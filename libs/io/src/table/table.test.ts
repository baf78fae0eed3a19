import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linesOf, linesOfPieces } from './lines.js';
import { streamTable } from './table.js';

it('a text has the same lines wherever it is cut into pieces', () => {
  const piece = fc.string({ unit: fc.constantFrom('\r', '\n', '1', ' '), maxLength: 4 });
  return fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => {
      const lines: unknown[] = [];
      for await (const part of linesOfPieces('text', pieces)) lines.push(...part);
      expect(lines).toEqual([...linesOf(pieces.join(''))]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('a long list of lists keeps the rows that break between two pieces', async () => {
  const pieces = [
    '{{0,\n',
    ...Array.from({ length: 2500 }, (_, row) => `1}, {${row + 1},\n`),
    '1}}',
  ];
  const firsts: number[] = [];
  await streamTable('list', linesOfPieces('list', pieces), '', () => (_line, _cells, numberAt) => {
    firsts.push(numberAt(0) * numberAt(1));
  });
  expect(firsts).toEqual([...Array(2501).keys()]);
});
