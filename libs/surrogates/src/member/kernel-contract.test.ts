import { createGrid, scaleGrid } from '@ektlab/grids';
import { describeKernelContract } from '@ektlab/kernels/testing';
import { untrainedModel } from '../testing/untrained.js';
import { createSurrogate } from './member.js';

const [line, sphere] = [[16], [10, 5, 4]].map((shape) => createGrid({ shape }));
const qcd = createGrid({ shape: [10, 5], nf: 3 });

for (const [name, grid, family, inelastic] of [
  ['an isotropic structured surrogate', line, 'structured', 'exact'],
  ['a 3D structured surrogate', sphere, 'structured', 'exact'],
  ['a 3D structured surrogate of both kernels', sphere, 'structured', 'learned'],
  ['an axial structured surrogate with quarks', qcd, 'structured', 'exact'],
  ['an isotropic paper surrogate', line, 'paper', 'learned'],
  ['a 3D paper surrogate', sphere, 'paper', 'learned'],
] as const) {
  const member = {
    elastic: untrainedModel(grid, family, 'elastic'),
    inelastic: inelastic === 'learned' ? untrainedModel(grid, family, 'inelastic') : undefined,
  };
  describeKernelContract(name, () => createSurrogate(member, { grid: scaleGrid(grid, 1.1) }), {
    conservesEnergy: family === 'structured',
    implicitSolve: inelastic === 'exact',
  });
}
