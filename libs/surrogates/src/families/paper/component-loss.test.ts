import { createRandom } from '@ektlab/base';
import { createGrid, thermalState } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { initialNetwork } from '@ektlab/networks';
import { expect, it } from 'vitest';
import { coordinatesIn } from './basis.js';
import { componentLosses } from './component-loss.js';
import { projectStates } from './projection.js';

it('is least for the network that gives the coordinates of a rate, however ill they hold it', async () => {
  const grid = createGrid({ shape: [16] });
  const random = createRandom('loss');
  const rate = grid.p.map((p) => random.uniform(-1, 1) / p ** 3);
  const state = { f: thermalState(grid, 1), elastic: rate, inelastic: rate };
  const sets = [{ grid, physics: DEFAULT_PHYSICS, count: 1, read: () => [state] }];
  const basis = {
    components: new Float32Array(16).fill(1 / 4),
    emphasis: Array.from(grid.p, (p) => 1 / p),
  };
  const projection = projectStates(grid, { train: sets, validation: sets }, basis);
  const task = { projection, target: 'inelastic', count: 1, pull: 2 };
  const { validate } = componentLosses(task, { input: [1], output: [1] });
  const [wanted] = coordinatesIn(basis, 16).of(
    Float32Array.from(rate, (x, i) => x * grid.p[i] ** 3),
  );

  function lossOfConstant(output) {
    const shape = { inputs: 1, outputs: 1, linearSkip: false, anchored: false };
    const network = initialNetwork({ ...shape, hidden: [1], activation: 'relu' }, 0);
    network.weights.fill(0).fill(output, -1);
    return validate(network);
  }
  const least = await lossOfConstant(wanted);
  for (const factor of [0, 0.9, 1.1]) {
    expect(await lossOfConstant(factor * wanted)).toBeGreaterThan(least);
  }
});
