import { bjorkenObservables, createExpansionGrid, evolve } from '@ektlab/evolution';
import { kurkelaZhu } from '@ektlab/evolution/testing';
import { sampleOnGrid } from '@ektlab/grids';
import { createSolver, shearViscosity } from '@ektlab/kernels';
import { simulate } from '@ektlab/simulation';
import { expect, test } from 'vitest';
import quarks from '../../datasets/quarks.json';

/** w̃ and P_L/e of the pure-glue attractor, from the fit in the KoMPoST code. */
const ATTRACTOR = [
  [0.5, 0.108],
  [1, 0.192],
  [2, 0.262],
];
const physics = { lambda: 10, screening: 'debye' } as const;
const times = Array.from({ length: 25 }, (_, i) => 130 ** (i / 24));

test.each([
  [10, 5.24],
  [4, 2.05],
])('an expansion from ξ = %s joins the attractor', async (xi, amplitude) => {
  const distribution = kurkelaZhu(xi, (2 * amplitude) / physics.lambda);
  const grid = createExpansionGrid({ distribution, symmetry: 'axial', temperature: 1, times });
  const solver = await createSolver({ grid, physics, purpose: 'evolution' });
  const frames = await evolve(solver, sampleOnGrid(grid, distribution), {
    times,
    expansion: 'bjorken',
  });
  await solver.close();
  const { etaOverS } = await shearViscosity(physics);
  const path = frames.map((frame) => bjorkenObservables(frame, etaOverS));
  for (const [wTilde, expected] of ATTRACTOR) {
    const next = path.findIndex((point) => point.wTilde > wTilde);
    const [before, after] = [path[next - 1], path[next]];
    const share = (wTilde - before.wTilde) / (after.wTilde - before.wTilde);
    const found = before.plOverE + share * (after.plOverE - before.plOverE);
    expect(Math.abs(found - expected), `at w̃ = ${wTilde}`).toBeLessThan(0.015);
  }
});

// The benchmark `evolution-quarks` goes on to the last time.
test.each(quarks.bjorken)('quarks appear as in the reference, with $screening', async (row) => {
  const { f: formula, nf, lambda, screening } = row;
  const request = { formula, nf, lambda, screening, times: row.times.slice(0, 5) };
  const { frames } = await simulate({ ...request, expansion: 'bjorken' });
  frames.forEach(({ t, moments: { temperature, quarkShare, plOverE } }, i) => {
    expect(Math.abs(temperature / row.temperature[i] - 1), `T at ${t}`).toBeLessThan(0.005);
    expect(Math.abs(quarkShare - row.quarkShare[i]), `the share at ${t}`).toBeLessThan(0.01);
    expect(Math.abs(plOverE - row.plOverE[i]), `P_L/e at ${t}`).toBeLessThan(0.005);
  });
});
