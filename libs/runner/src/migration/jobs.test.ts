import { createGrid } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { firstReleaseNames } from './jobs.js';

const { nodes } = createGrid({ shape: [64] });
/** As another Node computes it. */
const rounded = { ...nodes, p: nodes.p.map((p, i) => (i % 20 === 7 ? p * (1 + 2 ** -52) : p)) };

test('the name that 0.1.0 gave a job is found from the grid that its shards have', () => {
  const [stored] = firstReleaseNames({ grid: rounded }, []);
  expect(firstReleaseNames({ grid: nodes }, [])).not.toContain(stored);
  expect(firstReleaseNames({ grid: nodes }, [rounded])).toContain(stored);
  const other = createGrid({ shape: [64], pmax: 16 }).nodes;
  expect(firstReleaseNames({ grid: other }, [rounded])).not.toContain(stored);
});
