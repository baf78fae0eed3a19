import { expect, it } from 'vitest';
import { keptRoundOf, keptShardsOf } from './refinement.js';

const roundsOf = (errors) => errors.map((error, round) => ({ round, labels: 30 * round, error }));
/** Round 1 has made two of them. */
const shards = [20, 10, 30].map((samples, at) => ({ path: `${at}.h5`, samples }));

it.each([
  [[0.1, 0.2, 0.3], 0, []],
  [[0.3, 0.1, 0.2], 1, ['0.h5', '1.h5']],
  [[0.3, 0.1, 0.1], 1, ['0.h5', '1.h5']],
  [[null, 0.2, 0.1], 2, ['0.h5', '1.h5', '2.h5']],
  [[0.3, NaN, null], 0, []],
])('of rounds with the errors %j, keeps round %d and its samples', (errors, round, paths) => {
  const rounds = roundsOf(errors);
  expect(keptRoundOf(rounds).round).toBe(round);
  expect(keptShardsOf({ rounds, shards, members: [] }).map(({ path }) => path)).toEqual(paths);
});
