// Elastic scattering for the cells of a transport run. It keeps its first importance map.
import { createRandom } from '@ektlab/base';
import { degeneracyOf, sampleOnGrid, type Grid } from '@ektlab/grids';
import { addTo, type CellProcess, type CellSetting } from '../process.js';
import { createAdaptation } from './adaptation.js';
import {
  PREFACTOR,
  runBatches,
  SCATTERINGS_PER_BATCH,
  type BatchRunner,
  type CoreState,
  type KernelTask,
} from './batches.js';
import { coreSettingOf, coreStateOf } from './core-state.js';
import { mirrorsOf } from './mirrors.js';
import { drawScrambling } from './sobol.js';

/** The map is fitted once, and so with as many pilots as an evaluation of this many batches gets. */
const ADAPTED_BATCHES = 16_384;

/**
 * Wedges blur the state and then the deposits, each by a twelfth of the second difference in φ.
 * Left in, that slows the harmonic m = 2 by 4% on 24 azimuths.
 */
function sharpenInAzimuth(flows: Float64Array, azimuths: number): void {
  for (let row = 0; row < flows.length; row += azimuths) {
    const last = row + azimuths - 1;
    const first = flows[row];
    for (let at = row, before = flows[last]; at <= last; at++) {
      const own = flows[at];
      flows[at] -= (before - 2 * own + (at < last ? flows[at + 1] : first)) / 6;
      before = own;
    }
  }
}

export async function createCellElastic(setting: CellSetting, held: Grid): Promise<CellProcess> {
  const { grid, isEven, physics, scatterings, typical } = setting;
  const [, polars, azimuths] = grid.shape;
  const shells = grid.shells.length;
  const equator = (polars - 1) / 2;
  const shared = coreSettingOf(grid, physics);
  const run = (task: KernelTask): Float64Array => runBatches({ ...task, ...shared });
  const [identity, flipY, flipZ, flipBoth] = mirrorsOf(grid);
  const evenImages = [
    [identity, flipZ],
    [flipY, flipBoth],
  ];
  // The same scatterings serve either way, so an even state gets the same rate on the whole sphere.
  const images = isEven ? evenImages : evenImages.flat().map((mirror) => [mirror]);
  const runAll: BatchRunner = async (tasks, take) => tasks.map(run).forEach(take);
  const usual = coreStateOf(grid, physics, sampleOnGrid(grid, typical));
  const adapted = await createAdaptation(runAll, ADAPTED_BATCHES, true)(usual, evenImages, 0);
  const count = Math.ceil(scatterings / (4 * SCATTERINGS_PER_BATCH));
  const scale =
    (PREFACTOR * physics.lambda ** 2) / (degeneracyOf(grid.plasma) * 4 * count * azimuths);
  const values = new Float32Array(grid.size);

  function unfold(f: Float64Array): CoreState {
    const state = coreStateOf(held, physics, f);
    if (!isEven) return state;
    for (let i = 0, node = 0; i < shells; i++) {
      for (let j = 0; j < polars; j++) {
        const row = i * held.rays + Math.abs(j - equator) * azimuths;
        for (let k = 0; k < azimuths; k++) values[node++] = state.values[row + k];
      }
    }
    return { ...state, values };
  }

  return {
    withSeed(seed) {
      const scrambling = drawScrambling(createRandom(seed));
      return (f) => {
        const state = unfold(f);
        const sampling = { ...adapted, debyeMass2: state.debyeMass2 };
        const task = { yields: 'deposits', state, sampling, scrambling, start: 0, count } as const;
        const flows = images
          .map((mirrors) => run({ ...task, mirrors }))
          .reduce((sum, own) => addTo(sum, own));
        sharpenInAzimuth(flows, azimuths);
        const rate = new Float64Array(held.size);
        for (let i = 0, node = 0; i < shells; i++) {
          for (let at = (i + 1) * grid.rays - held.rays; at < (i + 1) * grid.rays; at++) {
            rate[node++] = (scale * flows[at]) / grid.volume[at];
          }
        }
        return rate;
      };
    },
  };
}
