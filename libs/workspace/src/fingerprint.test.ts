import { createGrid } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { fingerprintOf, ORIGIN } from './fingerprint.js';

const { nodes } = createGrid({ shape: [64] });
/** As another Node computes it. */
const rounded = { ...nodes, p: nodes.p.map((p, i) => (i % 20 === 7 ? p * (1 + 2 ** -52) : p)) };

test('the last digits of a grid have no say, and all that a user can ask of it has', () => {
  expect(rounded).not.toEqual(nodes);
  expect(fingerprintOf({ plan: { grid: rounded } })).toBe(fingerprintOf({ plan: { grid: nodes } }));
  const asked = [
    {},
    { shape: [63] },
    { pmin: 0.0100000001 },
    { pmax: 15.00000001 },
    { knee: 0.31 },
    { nf: 2 },
    { nf: 3 },
  ];
  const grids = asked.map((options) => createGrid({ shape: [64], ...options }).nodes);
  expect(new Set(grids.map(fingerprintOf)).size).toBe(asked.length);
});

test('a computed state counts by its origin', () => {
  const state = (value, origin) => ({ start: { f: Float64Array.of(value), [ORIGIN]: origin } });
  expect(fingerprintOf(state(1, { seed: 1 }))).toBe(fingerprintOf(state(2, { seed: 1 })));
  expect(fingerprintOf(state(1, { seed: 1 }))).not.toBe(fingerprintOf(state(1, { seed: 2 })));
});
