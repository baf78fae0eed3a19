import { expect, test } from 'vitest';
import { loadExperiment } from '../experiment/load.js';
import { heldOutStarts } from './starts.js';

const startsOf = (lambda, count) =>
  heldOutStarts(loadExperiment('smoke-closure', [`physics.lambda=${lambda}`]), 'validation', count);

test.each([
  ['[2, 20]', [2, 3.2, 5, 7.1, 10, 14, 20]],
  ['[5, 10]', [5, 7.1, 10]],
  ['[0.7, 3]', [0.7, 0.84, 1, 1.4, 2, 2.4, 3]],
])('with λ in %s, each of %j meets a box and an expansion', (range, couplings) => {
  const starts = startsOf(range, 21);
  for (const expands of [false, true]) {
    const met = starts.filter(({ expansion }) => expansion === expands).map(({ lambda }) => lambda);
    expect(new Set(met)).toEqual(new Set(couplings));
  }
});
