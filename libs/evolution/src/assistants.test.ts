import { createGrid, sampleOnGrid } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { createAssistant } from './assistants.js';
import { evolveAssisted, evolveEnsemble } from './ensemble.js';
import { kernelOf, kurkelaZhu } from './testing/kernels.js';

const grid = createGrid({ shape: [10, 7], equatorFocus: 1 });
const start = sampleOnGrid(grid, kurkelaZhu(2));
const times = [1, 1.5, 2, 3];

/** Relaxes each shell of p to its mean over the rays, and counts its calls. */
function member(rate, calls = { count: 0 }) {
  return kernelOf(grid, (f) => {
    calls.count++;
    return f.map((value, node) => {
      const shell = f.subarray(node - (node % grid.rays)).subarray(0, grid.rays);
      return rate * (shell.reduce((a, b) => a + b) / grid.rays - value);
    });
  });
}

const states = ({ members }) => members.map((own) => own.map(({ grid, f }) => [grid.p, f]));

test.each([
  { expansion: undefined, joinsAt: 0, failsAt: Infinity },
  { expansion: 'bjorken', joinsAt: 0, failsAt: Infinity },
  { expansion: 'bjorken', joinsAt: 2, failsAt: Infinity },
  { expansion: 'bjorken', joinsAt: 1, failsAt: 2 },
])('an assistant changes no digit: %j', async ({ expansion, joinsAt, failsAt }) => {
  const rates = [0.5, 1, 2];
  const options = { times, expansion, onViolation() {} };
  const alone = await evolveEnsemble(
    rates.map((rate) => member(rate)),
    start,
    options,
  );

  const [here, there] = [{ count: 0 }, { count: 0 }];
  let reached = 0;
  let join;
  const assisted = await evolveAssisted(
    [member(0.5), member(1), member(2, here)],
    start,
    { ...options, onFrame: () => ++reached === joinsAt && join() },
    {
      recruit(course, enlist) {
        const { members, fulfil } = createAssistant(course, new Map([[2, member(2, there)]]));
        join = () =>
          enlist({
            members,
            fulfil: (order) =>
              order.index < failsAt ? fulfil(order) : Promise.reject(new Error()),
          });
        if (joinsAt === 0) join();
      },
    },
  );
  expect(states(assisted)).toEqual(states(alone));
  expect(there.count).toBeGreaterThan(0);
  expect(here.count > 0).toBe(joinsAt > 0);
});
