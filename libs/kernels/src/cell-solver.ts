// The solver's processes for many small states, as the cells of a transport run are. It leaves
// exact conservation to the caller.
import { gridFromNodes, type Grid } from '@ektlab/grids';
import { addTo, assertServes, inTurn, type CellProcess, type CellSetting } from './process.js';
import { PROCESSES } from './processes.js';

/** States are f as [species][p][cos θ][φ]. */
export interface CellSolver extends Required<CellProcess> {
  /** The particles that each node stands for, with any mirror image, per unit of f. */
  readonly volume: Float64Array;
}

/** Stretched over all cos θ, a hemisphere has the right volumes, and no direction is read from it. */
function hemisphereOf({ nodes, shape }: Grid): Grid {
  const cosTheta = nodes.cosTheta.slice((shape[1] - 1) / 2).map((cos) => 2 * cos - 1);
  return gridFromNodes({ ...nodes, cosTheta });
}

export async function createCellSolver(setting: CellSetting): Promise<CellSolver> {
  const { grid } = setting;
  assertServes(PROCESSES, grid);
  const held = setting.isEven ? hemisphereOf(grid) : grid;
  const opened = await Promise.all(PROCESSES.map((process) => process.openCells(setting, held)));
  return {
    volume: held.volume,
    withSeed(seed) {
      const rates = opened.map((process) => process.withSeed(seed));
      return (f) => rates.map((rate) => rate(f)).reduce((sum, rate) => addTo(sum, rate));
    },
    linearize: (f, step, paces) =>
      inTurn(opened.flatMap((process) => process.linearize?.(f, step, paces) ?? [])),
  };
}
