import { createRandom, deriveSeed, InputError } from '@ektlab/base';
import { radialMoment, type Grid } from '@ektlab/grids';
import type { OpenProcess, ProcessSetting } from '../process.js';
import { createAdaptation } from './adaptation.js';
import {
  addTo,
  PREFACTOR,
  SCATTERINGS_PER_BATCH,
  type CoreState,
  type KernelTask,
  type Sampling,
} from './batches.js';
import { conservationOn } from './conservation.js';
import { coreStateOf } from './core-state.js';
import { groupByImage, isSymmetricInZ, mirrorsOf, type Mirror } from './mirrors.js';
import { drawScrambling, type Scrambling } from './sobol.js';
import { standardErrors } from './standard-errors.js';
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

/** Every replicate costs several passes over the grid, which is as much as about size/500 batches. */
function worthwhileParts(batches: number, grid: Grid): number {
  const affordable = 2 ** Math.floor(Math.log2((64 * batches) / grid.size));
  return Math.min(Math.max(affordable, 2), REPLICATES);
}

/** A state, ready to scatter. */
interface Prepared {
  readonly state: CoreState;
  /** For each distinct mirror image, the mirrors that give it. */
  readonly images: readonly Mirror[][];
}

/** One set of scatterings. */
interface Draw {
  /** One for each replicate, or one for all. */
  readonly scramblings: readonly Scrambling[];
  readonly sampling: Sampling;
}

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
  const nodes = Float32Array.from([...grid.p.map((p) => p / unit), ...grid.cosTheta]);
  const mirrors = mirrorsOf(grid);
  const correctionsFor = conservationOn(grid);
  const allBatches = scatterings / (SCATTERINGS_PER_BATCH * mirrors.length);
  const replicates = purpose === 'rates' ? REPLICATES : worthwhileParts(allBatches, grid);
  const batches = Math.ceil(allBatches / replicates);

  const uses = batches * mirrors.length * grid.shape[2];
  const scale = (PREFACTOR * physics.lambda ** 2 * unit ** 4) / uses;

  const { screening } = physics;
  const { run, close } = createBatchThreads({ shape: grid.shape, nodes, screening }, workers);
  const adapt = createAdaptation({
    run,
    batches: batches * replicates,
    northOnly: isSymmetricInZ(grid),
  });
  let draws = 0;
  let firstDraw: Promise<Draw> | undefined;
  let current: Draw | undefined;

  /** An empty state does not scatter, and one that is not finite, from a failed step, has no rate. */
  function degenerateRate(f: Float64Array): number | undefined {
    const number = radialMoment(grid, f, 0);
    if (number === 0) return 0;
    return number > 0 && number < Infinity ? undefined : NaN;
  }

  function prepare(f: Float64Array): Prepared {
    return { state: coreStateOf(grid, physics, f, unit), images: groupByImage(grid, f, mirrors) };
  }

  async function drawFor({ state, images }: Prepared): Promise<Draw> {
    const drawSeed = deriveSeed(seed, 'elastic', draws++);
    const scramblings = Array.from({ length: purpose === 'rates' ? replicates : 1 }, (_, n) =>
      drawScrambling(createRandom(drawSeed, n)),
    );
    return { scramblings, sampling: await adapt(state, images, drawSeed) };
  }

  function* tasksOf(
    { state, images }: Prepared,
    draw: Draw,
    replicate: number,
  ): Iterable<KernelTask> {
    const [sequence, first] = purpose === 'rates' ? [replicate, 0] : [0, replicate * batches];
    const shared = { state, sampling: draw.sampling, scrambling: draw.scramblings[sequence] };
    for (const image of images) {
      for (let done = 0; done < batches; done += BATCHES_PER_TASK) {
        const count = Math.min(BATCHES_PER_TASK, batches - done);
        yield { ...shared, yields: 'deposits', mirrors: image, start: first + done, count };
      }
    }
  }

  return {
    async rate(f, { errors = false, onProgress } = {}) {
      const degenerate = degenerateRate(f);
      if (degenerate !== undefined) {
        const values = new Float64Array(grid.size).fill(degenerate);
        return errors
          ? { values, error: standardErrors(grid, values, [values, values]) }
          : { values };
      }
      const prepared = prepare(f);
      // Once there is a draw, the threads get their tasks before the caller goes on.
      const draw = (current ??= await (firstDraw ??= drawFor(prepared)));
      const estimates = Array.from({ length: replicates }, () => new Float64Array(grid.size));
      const tasks = estimates.flatMap((_, n) => [...tasksOf(prepared, draw, n)]);
      await run(tasks, (deposits, index) => {
        addTo(estimates[Math.floor((index * replicates) / tasks.length)], deposits, scale);
        onProgress?.((index + 1) / tasks.length);
      });
      const values = new Float64Array(grid.size);
      for (const estimate of estimates) addTo(values, estimate, 1 / replicates);
      const { conserve, keepEntropy } = correctionsFor(f, values);
      for (const flows of errors ? [values, ...estimates] : [values]) {
        conserve(flows);
        if (prepared.state.entropic) keepEntropy(flows, prepared.state.values);
        for (let node = 0; node < flows.length; node++) flows[node] /= grid.volume[node];
      }
      return errors ? { values, error: standardErrors(grid, values, estimates) } : { values };
    },

    async resample(f) {
      if (degenerateRate(f) === undefined) current = await drawFor(prepare(f));
    },

    close,
  };
}
