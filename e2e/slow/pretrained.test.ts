// The shipped ensembles on states that neither their training nor their own validation has seen.
import { heldOutStates } from '@ektlab/datasets';
import { evolve } from '@ektlab/evolution';
import { equilibriumOf, moments } from '@ektlab/grids';
import { simulate } from '@ektlab/simulation';
import { loadEnsemble } from '@ektlab/surrogates';
import { expect, test } from 'vitest';
import { childrenOf } from '../testing/runs.js';

test.each(['isotropic', 'anisotropic'])('every member of %s ends at equilibrium', async (name) => {
  const ensemble = await loadEnsemble(name);
  const { grid } = ensemble;
  const states = heldOutStates(grid, 10, 31);
  for (const [index, kernel] of (await ensemble.kernels()).entries()) {
    const { f } = states[index];
    const frames = await evolve(kernel, f, { times: [0.1, 1, 10, 100] });
    await kernel.close();
    const expected = moments(grid, equilibriumOf(grid, f));
    for (const frame of frames) {
      expect(frame.f.every((value) => value > 0)).toBe(true);
      expect(Math.abs(moments(grid, frame.f).energy / expected.energy - 1)).toBeLessThan(1e-6);
    }
    for (const [moment, value] of Object.entries(moments(grid, frames[3].f))) {
      expect(Math.abs(value / expected[moment] - 1), moment).toBeLessThan(0.0005);
    }
  }
});

test("anisotropic follows the solver's P_L/e from ξ = 4 to w̃ = 2", async () => {
  const size = 'sqrt(px^2 + py^2 + (4*pz)^2)';
  const request = {
    formula: `2*2.05/10 * 1.8/${size} * exp(-2*${size}^2/(3*1.8^2))`,
    times: [1, 1.5, 2.5, 4, 7, 12, 20, 35, 60, 100],
    expansion: 'bjorken' as const,
  };
  const solver = (await simulate(request)).moments;
  const learned = await simulate({ ...request, model: 'anisotropic' });
  const { plOverE } = learned.moments;
  expect(solver.wTilde.at(-1)).toBeGreaterThan(2);
  const errors = plOverE.map((value, i) => Math.abs(value - solver.plOverE[i]));
  expect(Math.max(...errors)).toBeLessThan(0.01);
  const bands = learned.bands.plOverE;
  expect(bands[0]).toBe(0);
  expect(errors.slice(1).filter((error, i) => error > bands[i + 1])).toEqual([]);
  expect(Math.max(...bands)).toBeLessThan(0.02);
});

test('members in other processes give the very numbers that one process gives', async () => {
  const request = {
    model: 'anisotropic',
    formula: 'exp(-(px^2 + py^2 + 4*pz^2)/12)/p',
    grid: [20, 15],
    times: [1, 2, 4, 8],
    expansion: 'bjorken' as const,
  };
  let mostChildren = 0;
  const onFrame = () => (mostChildren = Math.max(mostChildren, childrenOf(process.pid).length));
  const alone = await simulate({ ...request, workers: 1 }, { onFrame });
  const before = mostChildren;
  const shared = await simulate({ ...request, workers: 2 }, { onFrame });
  expect(mostChildren).toBe(before + 1);
  expect(childrenOf(process.pid)).toHaveLength(before);
  expect(shared.frames.map(({ f }) => f)).toEqual(alone.frames.map(({ f }) => f));
});
