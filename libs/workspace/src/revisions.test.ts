// When a test here fails, a result has changed, and workspaces hold the old one. If the change is a
// correction, raise that part's number in REVISIONS, and add its new figure to the list.
import { fileURLToPath } from 'node:url';
import { heldOutStates } from '@ektlab/datasets';
import { evolve } from '@ektlab/evolution';
import { createGrid, moments, sampleOnGrid } from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import { calibratedBand, fitCalibration, inCellsOf, loadModel } from '@ektlab/surrogates';
import { createSurrogate, untrainedModel } from '@ektlab/surrogates/testing';
import { rtaCollisions, transport } from '@ektlab/transport';
import { eventOf, lumps } from '@ektlab/transport/testing';
import { expect, onTestFinished, test } from 'vitest';
import { REVISIONS, revisionsOf } from './revisions.js';

const grid = createGrid({ shape: [10, 5, 4] });
const squeezed = sampleOnGrid(grid, (p, cosTheta) => 2 / Math.expm1(p * (1 + cosTheta ** 2)));

async function rateOfP2(kernel, f) {
  const { elastic, inelastic } = await kernel.evaluate(f).finally(() => kernel.close());
  return moments(kernel.grid, elastic).p2 + moments(kernel.grid, inelastic).p2;
}

const FIGURES = {
  solver: async () => rateOfP2(await createSolver({ grid, events: 4096, workers: 1 }), squeezed),
  states: async () =>
    heldOutStates(grid, 8, 0).reduce((sum, { f }) => sum + moments(grid, f).p2, 0),
  async steppers() {
    const solver = await createSolver({ grid: createGrid({ shape: [16] }) });
    const [{ f }] = await evolve(
      solver,
      sampleOnGrid(solver.grid, (p) => 2 / Math.expm1(p)),
      { times: [1] },
    );
    return moments(solver.grid, f).p2;
  },
  async surrogates() {
    const elastic = untrainedModel(createGrid({ shape: [64] }), 'structured', 'elastic');
    const member = await createSurrogate({ elastic }, { engine: 'wasm' });
    return rateOfP2(
      member,
      sampleOnGrid(member.grid, (p) => 2 / Math.expm1(p)),
    );
  },
  async paper() {
    const [elastic, inelastic] = ['elastic', 'inelastic'].map((target) =>
      untrainedModel(grid, 'paper', target),
    );
    const beam = sampleOnGrid(
      grid,
      (p, cosTheta, phi) => 2 / Math.expm1(p * (1 + cosTheta ** 2 + Math.cos(phi) ** 2)),
    );
    return rateOfP2(await createSurrogate({ elastic, inelastic }, { engine: 'wasm' }), beam);
  },
  async closure() {
    const file = '../../surrogates/src/families/closure/testing/one-network.model';
    const model = await loadModel(fileURLToPath(new URL(file, import.meta.url)));
    const collisions = inCellsOf('closure').collisions(model);
    const { frames } = await transport(eventOf(4, [12, 12], lumps), {
      times: [0.2, 1],
      collisions,
    });
    return frames[1].observables.plOverPt;
  },
  async transport() {
    const event = eventOf(4, [12, 12], lumps);
    const { frames } = await transport(event, { times: [0.2, 1], collisions: rtaCollisions(0.3) });
    return 100 * frames[1].observables.v2;
  },
  verdicts() {
    const point = { quantity: 'p2', mean: 100, jackknife: 0.1 };
    const points = Array.from({ length: 30 }, (_, at) => ({
      ...point,
      state: String(at % 10),
      truth: 100 + at ** 2 / 900,
    }));
    return calibratedBand(fitCalibration(points), point);
  },
};

/** By revision. */
const KNOWN = {
  solver: { 1: 0.391172 },
  states: { 1: 9.795023 },
  steppers: { 1: 2.893142 },
  surrogates: { 1: 1.113184 },
  paper: { 2: -0.166921 },
  closure: { 2: 0.136535 },
  transport: { 2: 0.137264 },
  verdicts: { 2: 1.033815 },
};

// The order of axes is no figure. The tests of `importPairs` pin it.
test.each(Object.keys(REVISIONS).filter((part) => part !== 'axes'))(
  'the %s give what their revision gave',
  async (part) => {
    expect(await FIGURES[part]()).toBeCloseTo(KNOWN[part][REVISIONS[part]], 5);
  },
);

test('a correction enters the fingerprints of the jobs that depend on it, and of no others', () => {
  const { solver } = REVISIONS;
  onTestFinished(() => void (REVISIONS.solver = solver));
  const before = revisionsOf(['states']);
  REVISIONS.solver++;
  expect(revisionsOf(['states', 'solver'])).toMatchObject({ solver: solver + 1 });
  expect(revisionsOf(['states'])).toEqual(before);
});
