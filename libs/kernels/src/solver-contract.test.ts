import { createGrid } from '@ektlab/grids';
import { createSolver } from './solver.js';
import { describeKernelContract } from './testing/contract.js';

for (const [name, shape, nf, workers] of [
  ['the isotropic solver', [16], 0, 1],
  ['the axial solver', [10, 5], 0, 1],
  ['the 3D solver on two threads', [10, 5, 4], 0, 2],
  ['the isotropic solver with quarks', [10], 3, 1],
  ['the axial solver with quarks', [10, 5], 1, 1],
  ['the 3D solver with quarks', [10, 5, 4], 6, 1],
] as const) {
  describeKernelContract(
    name,
    () => createSolver({ grid: createGrid({ shape, nf }), workers, events: 4096 }),
    {
      conservesEnergy: true,
      implicitSolve: true,
    },
  );
}
