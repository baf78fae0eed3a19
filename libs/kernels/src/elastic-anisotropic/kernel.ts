import { createRandom, deriveSeed, InputError, createThreadPool } from '@ektlab/base';
import { radialMoment, type Grid } from '@ektlab/grids';
import type { EvaluationOptions, Physics, Rates } from '../collision-kernel.js';
import { createAdaptation } from './adaptation.js';
import {
  addInOrder,
  EVENTS_PER_BATCH,
  runBatches,
  type BatchRunner,
  type CoreState,
  type KernelTask,
  type Sampling,
} from './batches.js';
import { conservationOn } from './conservation.js';
import { coreStateOf } from './core-state.js';
import { groupByImage, isSymmetricInZ, mirrorsOf, type Mirror } from './mirrors.js';
import { drawScrambling, type Scrambling } from './sobol.js';
import { standardErrors } from './standard-errors.js';

export interface AnisotropicElasticOptions {
  /** An axial or 3D grid. */
  readonly grid: Grid;
  readonly physics: Physics;
  /** Scatterings in one evaluation, mirror images included. Each is used at every azimuth. */
  readonly events?: number;
  readonly seed: number;
  readonly workers: number;
  /**
   * An evolution averages over its steps, and so has fewer `events` by default. Its replicates are
   * two to eight parts of one Sobol sequence, which lowers the noise but gives only rough errors.
   */
  readonly purpose: 'rates' | 'evolution';
}

export interface AnisotropicElastic {
  /** The elastic ∂f/∂t: a pure function of `f` between two calls of `resample`. */
  rate(
    f: Float64Array,
    options?: EvaluationOptions,
  ): Promise<{ values: Float64Array; error?: Rates['elasticError'] }>;
  /** Moves the importance map towards `f`, and draws new events. */
  resample(f: Float64Array): Promise<void>;
  close(): Promise<void>;
}

/** Estimates whose scatter gives the error. For `rates`, each has a scrambling of its own. */
const REPLICATES = 8;

/** Longer replicates are split, for more threads and for shorter sums in f32. */
const BATCHES_PER_TASK = 32_768;
const MOST_EVENTS = 1e11;

/** (2π)³ × 2/(4096π⁸) from the measure, 4 d_A from |M|²/λ², and 1/8ν. */
export const PREFACTOR = (((2 * Math.PI) ** 3 * 2) / (4096 * Math.PI ** 8)) * (32 / 128);

/** A power of two, at which Sobol points are most even. */
export function defaultEvents(grid: Grid, purpose: AnisotropicElasticOptions['purpose']): number {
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

/** One set of events. */
interface Draw {
  /** One for each replicate, or one for all. */
  readonly scramblings: readonly Scrambling[];
  readonly sampling: Sampling;
}

/** The elastic kernel on an axial or 3D grid, by quasi-Monte Carlo: see docs/solver-method.md. */
export async function createAnisotropicElastic(
  options: AnisotropicElasticOptions,
): Promise<AnisotropicElastic> {
  const { grid, physics, seed, workers, purpose, events = defaultEvents(grid, purpose) } = options;
  if (!(events >= 1 && events <= MOST_EVENTS)) {
    throw new InputError(`The number of events is ${events}. Choose from 1 to 1e11.`);
  }
  // The core works in f32, and so in a unit that is near the temperature on usual grids.
  const unit = grid.p[grid.p.length - 1] / 16;
  const nodes = Float32Array.from([...grid.p.map((p) => p / unit), ...grid.cosTheta]);
  const mirrors = mirrorsOf(grid);
  const correctionsFor = conservationOn(grid);
  const allBatches = events / (EVENTS_PER_BATCH * mirrors.length);
  const replicates = purpose === 'rates' ? REPLICATES : worthwhileParts(allBatches, grid);
  const batches = Math.ceil(allBatches / replicates);

  const uses = batches * mirrors.length * grid.shape[2];
  const scale = (PREFACTOR * physics.lambda ** 2 * unit ** 4) / uses;

  const pool = createThreadPool({ workers, name: 'elastic', perform: runBatches });
  const run: BatchRunner = (task) =>
    pool.run({ ...task, shape: grid.shape, nodes, screening: physics.screening });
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

  /** One replicate's dn/dt. Only enough tasks wait to keep the threads busy, which bounds memory. */
  async function flowsOf(tasks: KernelTask[], perform: BatchRunner): Promise<Float64Array> {
    const together = Math.ceil(workers / replicates);
    const flows = new Float64Array(grid.size);
    for (let first = 0; first < tasks.length; first += together) {
      addInOrder(
        flows,
        await Promise.all(tasks.slice(first, first + together).map(perform)),
        scale,
      );
    }
    return flows;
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
      // Once there are events, the threads get their tasks before the caller goes on.
      const draw = (current ??= await (firstDraw ??= drawFor(prepared)));
      const tasks = Array.from({ length: replicates }, (_, n) => [...tasksOf(prepared, draw, n)]);
      let done = 0;
      const perform: BatchRunner = (task) =>
        run(task).finally(() => onProgress?.(++done / (replicates * tasks[0].length)));
      const estimates = await Promise.all(tasks.map((each) => flowsOf(each, perform)));
      const values = addInOrder(new Float64Array(grid.size), estimates, 1 / replicates);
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

    close: () => pool.close(),
  };
}
