import {
  createGrid,
  GLUON,
  gridFromNodes,
  moments,
  sampleOnGrid,
  thermalState,
} from '@ektlab/grids';
import { expect, test } from 'vitest';
import { conservationOn } from './conservation.js';
import { createCellSolver, createSolver, DEFAULT_PHYSICS, mediumOf } from './index.js';
import { PROCESSES } from './processes.js';
import { relaxation, solverOf } from './testing/index.js';
import { viscosityOf } from './viscosity.js';

test('the solver adds up the processes of each kind, and chains their implicit solves', async () => {
  const grid = createGrid({ nf: 3, shape: [8] });
  const solver = solverOf([relaxation(1), relaxation(4, 'inelastic'), relaxation(2)], { grid });
  const f = sampleOnGrid(grid, (p) => Math.exp(-p));
  const one = (await solverOf([relaxation(1)], { grid }).evaluate(f)).elastic;
  const { elastic, inelastic } = await solver.evaluate(f);
  one.forEach((rate, node) => {
    expect(elastic[node] / rate).toBeCloseTo(3, 12);
    expect(inelastic[node] / rate).toBeCloseTo(4, 12);
  });
  expect(solver.linearize?.(f, 1)(f)[3]).toBeCloseTo(f[3] / (2 * 5 * 3), 12);
});

test('the errors of two processes add in quadrature', async () => {
  const grid = createGrid({ shape: [12] });
  const f = sampleOnGrid(grid, (p) => Math.exp(-p));
  const errorOf = async (count: number) => {
    const solver = solverOf(Array(count).fill(PROCESSES[0]), { grid });
    return (await solver.evaluate(f, { errors: true })).elasticError;
  };
  const [once, twice] = [await errorOf(1), await errorOf(2)];
  expect(twice.moments.p2 / once.moments.p2).toBeCloseTo(Math.SQRT2, 12);
  expect(twice.nodes[5] / once.nodes[5]).toBeCloseTo(Math.SQRT2, 12);
});

test('a plasma with a species that a process does not take is refused', async () => {
  const plasma = { species: [GLUON, { ...GLUON, name: 'photon' }] };
  const grid = gridFromNodes({ ...createGrid({ shape: [8, 5, 4] }).nodes, plasma });
  const refusal = 'Elastic scattering does not take the species photon';
  await expect(createSolver({ grid })).rejects.toThrow(refusal);
  const cell = { grid, isEven: true, physics: DEFAULT_PHYSICS, scatterings: 256, typical: () => 1 };
  await expect(createCellSolver(cell)).rejects.toThrow(refusal);
});

test('three flavours in equilibrium give m_D² = λT²(1 + N_f/6)/3 and T* = T', () => {
  const grid = createGrid({ nf: 3, shape: [400], pmin: 1e-4, pmax: 40 });
  const { debyeMass2, tStar } = mediumOf(grid, thermalState(grid, 2), 10);
  expect(debyeMass2 / ((10 * 4 * 1.5) / 3)).toBeCloseTo(1, 3);
  expect(tStar).toBeCloseTo(2, 3);
});

test('relaxation in the time τ gives η/s = τT/5 for bosons and fermions together', async () => {
  const grid = createGrid({ nf: 3, shape: [64, 41], pmin: 0.01, pmax: 25 });
  const { etaOverS } = await viscosityOf(solverOf([relaxation(1 / 2)], { grid }));
  expect(Math.abs(etaOverS / (2 / 5) - 1)).toBeLessThan(0.015);
});

test('the correction of a Monte Carlo rate conserves the number and energy of both species together', () => {
  const grid = createGrid({ nf: 3, shape: [8, 5, 4] });
  const f = thermalState(grid, 1);
  const flows = f.map((value, node) => value * grid.volume[node] * Math.sin(node));
  const rates = () =>
    moments(
      grid,
      flows.map((flow, node) => flow / grid.volume[node]),
    );
  const before = rates();
  conservationOn(grid)(f, flows).conserve(flows);
  expect(rates().number / before.number).toBeCloseTo(0, 10);
  expect(rates().energy / before.energy).toBeCloseTo(0, 10);
});
