// The solver's processes for many small states that are even in p_z, as the cells of a transport
// run are. It holds one hemisphere, and leaves exact conservation to the caller.
import { gridFromNodes } from '@ektlab/grids';
import { addTo, assertServes, inTurn, type EvenProcess, type EvenSetting } from './process.js';
import { PROCESSES } from './processes.js';

/** States are f on the nodes with cos θ ≥ 0, as [species][p][cos θ][φ]. */
export interface EvenSolver extends Required<EvenProcess> {
  /** The particles that each node stands for, with its mirror image, per unit of f. */
  readonly volume: Float64Array;
}

export async function createEvenSolver(setting: EvenSetting): Promise<EvenSolver> {
  const { grid } = setting;
  assertServes(PROCESSES, grid);
  // Stretched over all cos θ, a hemisphere has the right volumes, and no direction is read from it.
  const cosTheta = grid.nodes.cosTheta.slice((grid.shape[1] - 1) / 2).map((cos) => 2 * cos - 1);
  const half = gridFromNodes({ ...grid.nodes, cosTheta });
  const opened = await Promise.all(PROCESSES.map((process) => process.openEven(setting, half)));
  return {
    volume: half.volume,
    withSeed(seed) {
      const rates = opened.map((process) => process.withSeed(seed));
      return (f) => rates.map((rate) => rate(f)).reduce((sum, rate) => addTo(sum, rate));
    },
    linearize: (f, step, paces) =>
      inTurn(opened.flatMap((process) => process.linearize?.(f, step, paces) ?? [])),
  };
}
