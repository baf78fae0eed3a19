import { createRandom, deriveSeed, dot, InputError } from '@ektlab/base';
import { degeneracyOf, radialMoment, type Grid } from '@ektlab/grids';
import { conservationOn } from '../conservation.js';
import { addTo, type OpenProcess, type ProcessSetting } from '../process.js';
import { createAdaptation } from './adaptation.js';
import { PREFACTOR, SCATTERINGS_PER_BATCH, type CoreState, type KernelTask } from './batches.js';
import { coreSettingOf, coreStateOf } from './core-state.js';
import { groupByImage, isSymmetricInZ, mirrorsOf, type Mirror } from './mirrors.js';
import { drawScrambling, type Scrambling } from './sobol.js';
import { createBatchThreads } from './threads.js';

/**
 * Estimates whose scatter gives the error. For `rates`, each has a scrambling of its own. For an
 * evolution they are parts of one Sobol sequence, which lowers the noise but gives rough errors.
 */
const REPLICATES = 8;

/** Longer replicates are split, for more threads and for shorter sums in f32. */
const BATCHES_PER_TASK = 32_768;
const MOST_SCATTERINGS = 1e11;

/** A power of two, at which Sobol points are most even. */
export function defaultScatterings(grid: Grid, purpose: ProcessSetting['purpose']): number {
  const rows = 2 ** Math.round(Math.log2(grid.shape[0] * grid.shape[1]));
  return purpose === 'rates' ? 512 * Math.max(rows, 4096) : 128 * Math.max(rows, 512);
}

/** Every replicate costs several passes over the grid, which is as much as about nodes/500 batches. */
function worthwhileParts(batches: number, grid: Grid): number {
  const affordable = 2 ** Math.floor(Math.log2((64 * batches) / (grid.p.length * grid.rays)));
  return Math.min(Math.max(affordable, 2), REPLICATES);
}

/** One set of scatterings: for each replicate, its part of a Sobol sequence. */
type Draw = readonly Pick<KernelTask, 'sampling' | 'scrambling' | 'start'>[];

/** On an axial or 3D grid, by quasi-Monte Carlo. Each scattering is used at every azimuth. */
export function createAnisotropicElastic(
  setting: ProcessSetting,
): Required<Omit<OpenProcess, 'linearize'>> {
  const { grid, physics, seed, workers, purpose } = setting;
  const { scatterings = defaultScatterings(grid, purpose) } = setting;
  if (!(scatterings >= 1 && scatterings <= MOST_SCATTERINGS)) {
    throw new InputError(
      `The number of scatterings (events) is ${scatterings}. Choose from 1 to 1e11.`,
    );
  }
  // The core works in f32, and so in a unit that is near the temperature on usual grids.
  const unit = grid.p[grid.p.length - 1] / 16;
  const mirrors = mirrorsOf(grid);
  const correctionsFor = conservationOn(grid);
  const allBatches = scatterings / (SCATTERINGS_PER_BATCH * mirrors.length);
  const replicates = purpose === 'rates' ? REPLICATES : worthwhileParts(allBatches, grid);
  const batches = Math.ceil(allBatches / replicates);

  const uses = batches * mirrors.length * grid.shape[2];
  const scale = (PREFACTOR * physics.lambda ** 2 * unit ** 4) / (degeneracyOf(grid.plasma) * uses);

  const { run, close } = createBatchThreads(coreSettingOf(grid, physics, unit), workers);
  const adapt = createAdaptation(run, batches * replicates, isSymmetricInZ(grid));
  let draws = 0;
  let firstDraw: Promise<Draw> | undefined;
  let current: Draw | undefined;

  /** An empty state does not scatter, and one that is not finite, from a failed step, has no rate. */
  function degenerateRate(f: Float64Array): number | undefined {
    const number = radialMoment(grid, f, 0);
    if (number === 0) return 0;
    return number > 0 && number < Infinity ? undefined : NaN;
  }

  async function drawFor(state: CoreState, images: Mirror[][]): Promise<Draw> {
    const drawSeed = deriveSeed(seed, 'elastic', draws++);
    const sampling = await adapt(state, images, drawSeed);
    const scrambled = (n: number): Scrambling => drawScrambling(createRandom(drawSeed, n));
    const shared = purpose === 'evolution' && scrambled(0);
    return Array.from({ length: replicates }, (_, n) => ({
      sampling,
      scrambling: shared || scrambled(n),
      start: shared ? n * batches : 0,
    }));
  }

  function* tasksOf(state: CoreState, images: Mirror[][], draw: Draw): Iterable<KernelTask> {
    for (const part of draw) {
      for (const mirrors of images) {
        for (let done = 0; done < batches; done += BATCHES_PER_TASK) {
          const count = Math.min(BATCHES_PER_TASK, batches - done);
          yield { ...part, yields: 'deposits', state, mirrors, start: part.start + done, count };
        }
      }
    }
  }

  return {
    async rate(f, { errors = false, onProgress } = {}) {
      const degenerate = degenerateRate(f);
      const values = new Float64Array(grid.size).fill(degenerate ?? 0);
      if (degenerate !== undefined) return { values, deviations: errors ? [values.slice()] : [] };
      const [state, images] = [coreStateOf(grid, physics, f, unit), groupByImage(grid, f, mirrors)];
      // Once there is a draw, the threads get their tasks before the caller goes on.
      const draw = (current ??= await (firstDraw ??= drawFor(state, images)));
      const estimate = new Float64Array(grid.size);
      const deviations: Float64Array[] = [];
      const tasks = [...tasksOf(state, images, draw)];
      await run(tasks, (deposits, index) => {
        addTo(estimate, deposits, scale);
        // One array serves all replicates, since a new one for each keeps the garbage collector busy.
        if ((index + 1) % (tasks.length / replicates) === 0) {
          addTo(values, estimate, 1 / replicates);
          if (errors) deviations.push(estimate.slice());
          estimate.fill(0);
        }
        onProgress?.((index + 1) / tasks.length);
      });
      const { conserve, keepEntropy } = correctionsFor(f, values);
      for (const flows of [values, ...deviations]) {
        // Near a flowing equilibrium, `conserve` can lower the entropy. A fall that the scatterings
        // themselves give is part of the equations: see second-law.ts.
        const ownFall = state.entropic ? Math.max(dot(flows, state.values), 0) : 0;
        conserve(flows);
        if (state.entropic) keepEntropy(flows, state.values, ownFall);
        for (let node = 0; node < flows.length; node++) flows[node] /= grid.volume[node];
      }
      const root = Math.sqrt(replicates * (replicates - 1));
      for (const own of deviations) {
        for (let at = 0; at < own.length; at++) own[at] = (own[at] - values[at]) / root;
      }
      return { values, deviations };
    },

    async resample(f) {
      if (degenerateRate(f) !== undefined) return;
      current = await drawFor(coreStateOf(grid, physics, f, unit), groupByImage(grid, f, mirrors));
    },

    close,
  };
}
