import { deriveSeed, InputError, type Grid } from '@ektlab/grids';
import type { Physics, Rates } from '../collision-kernel.js';
import { ELASTIC_WORKER } from '../elastic-anisotropic-files.js';
import { createThreadPool } from '../thread-pool.js';
import {
  depositBatches,
  EVENTS_PER_BATCH,
  scoreBatches,
  type BatchTask,
  type CoreState,
  type Sampling,
} from './batches.js';
import { conservationOn } from './conservation.js';
import { coreStateOf } from './core-state.js';
import { blendScores, emptyScores, fitSplines } from './importance-map.js';
import { addImage, groupByImage, isSymmetricInZ, mirrorsOf, type Mirror } from './mirrors.js';
import { standardErrors } from './standard-errors.js';

export interface AnisotropicElasticOptions {
  /** An axial or 3D grid. */
  readonly grid: Grid;
  readonly physics: Physics;
  /** Scatterings in one evaluation, mirror images included. Each is used at every azimuth. */
  readonly events?: number;
  readonly seed: number;
  readonly workers: number;
  /** Sets the default `events`. An evolution averages over its steps, and so needs fewer. */
  readonly purpose: 'rates' | 'evolution';
}

export interface AnisotropicElastic {
  /** The elastic ∂f/∂t: a pure function of `f` between two calls of `resample`. */
  rate(
    f: Float64Array,
    options?: { readonly errors?: boolean },
  ): Promise<{ values: Float64Array; error?: Rates['elasticError'] }>;
  /** Moves the importance map towards `f`, and draws new events. */
  resample(f: Float64Array): Promise<void>;
  close(): Promise<void>;
}

/** Independent scramblings of the Sobol points. Their scatter gives the error. */
const REPLICATES = 8;

/** Longer replicates are split, for more threads and for shorter sums in f32. */
const BATCHES_PER_TASK = 32_768;
const MOST_EVENTS = 1e11;

/** (2π)³ × 2/(4096π⁸) from the measure, 4 d_A from |M|²/λ², and 1/8ν. */
const PREFACTOR = (((2 * Math.PI) ** 3 * 2) / (4096 * Math.PI ** 8)) * (32 / 128);

function defaultEvents(grid: Grid, purpose: AnisotropicElasticOptions['purpose']): number {
  const rows = grid.shape[0] * grid.shape[1];
  return purpose === 'rates' ? Math.max(2 ** 21, 512 * rows) : 128 * Math.max(rows, 512);
}

/** The state in one mirror, with all the mirrors that show it so. */
interface Image {
  readonly state: CoreState;
  readonly mirrors: readonly Mirror[];
}

/** The elastic kernel on an axial or 3D grid, by quasi-Monte Carlo: see docs/monte-carlo.md. */
export async function createAnisotropicElastic(
  options: AnisotropicElasticOptions,
): Promise<AnisotropicElastic> {
  const { grid, physics, seed, workers, events = defaultEvents(grid, options.purpose) } = options;
  if (!(events >= 1 && events <= MOST_EVENTS)) {
    throw new InputError(`The number of events is ${events}. Choose from 1 to 1e11.`);
  }
  // The core works in f32, and so in a unit that is near the temperature on usual grids.
  const unit = grid.p[grid.p.length - 1] / 16;
  const nodes = Float32Array.from([...grid.p.map((p) => p / unit), ...grid.cosTheta]);
  const common = { shape: grid.shape, nodes, screening: physics.screening };
  const mirrors = mirrorsOf(grid);
  const projectionFor = conservationOn(grid);
  const batches = Math.ceil(events / (EVENTS_PER_BATCH * REPLICATES * mirrors.length));
  const pilotBatches = Math.min(Math.max(Math.ceil(batches / 2), 128), 4096);
  const pool = createThreadPool({ workers, script: ELASTIC_WORKER, perform: depositBatches });

  let scores = emptyScores();
  let sampling: Sampling | undefined;
  let draws = 0;

  function imagesOf(f: Float64Array): Image[] {
    const state = coreStateOf(grid, physics, f, unit);
    return groupByImage(grid, f, mirrors).map((group) => {
      const values = new Float32Array(grid.size);
      addImage(values, state.values, group[0]);
      return { state: { ...state, values }, mirrors: group };
    });
  }

  /** Fits the map on pilot events of its own, so that it cannot bias the events that count. */
  function adapt(images: readonly Image[]): Sampling {
    const scales = {
      debyeMass2: Math.max(images[0].state.debyeMass2, 1e-6),
      temperature: 1 / images[0].state.beta,
      northOnly: isSymmetricInZ(grid),
    };
    let splines = sampling?.splines ?? fitSplines(scores);
    for (let round = sampling ? 1 : 3; round > 0; round--) {
      const tasks = images.map(({ state }, image) => ({
        ...common,
        state,
        sampling: { ...scales, splines },
        seed: deriveSeed(seed, 'pilot', draws, round, image),
        start: 0,
        count: Math.ceil(pilotBatches / images.length),
      }));
      scores = blendScores(scores, scoreBatches(tasks), 0.6);
      splines = fitSplines(scores);
    }
    draws++;
    return { ...scales, splines };
  }

  /** The deposits of one replicate. Its parts are added in a fixed order, whoever ran them. */
  async function deposit(task: Omit<BatchTask, 'start' | 'count'>): Promise<Float64Array> {
    const parts = Math.ceil(batches / BATCHES_PER_TASK);
    const run = (part: number): Promise<Float32Array> => {
      const start = Math.floor((part * batches) / parts);
      return pool.run({
        ...task,
        start,
        count: Math.floor(((part + 1) * batches) / parts) - start,
      });
    };
    const sum = new Float64Array(grid.size);
    const together = Math.ceil(workers / REPLICATES);
    for (let first = 0; first < parts; first += together) {
      const wave = Array.from({ length: Math.min(together, parts - first) }, (_, n) =>
        run(first + n),
      );
      for (const part of await Promise.all(wave)) addImage(sum, part, mirrors[0]);
    }
    return sum;
  }

  /** dn/dt from the deposits that `replicates` replicates left on each image. */
  function flowsOf(
    images: readonly Image[],
    deposits: Float64Array[],
    replicates: number,
  ): Float64Array {
    const flows = new Float64Array(grid.size);
    images.forEach((image, index) => {
      for (const mirror of image.mirrors) addImage(flows, deposits[index], mirror);
    });
    const uses = batches * replicates * mirrors.length * grid.shape[2];
    const scale = (PREFACTOR * physics.lambda ** 2 * unit ** 4) / uses;
    for (let node = 0; node < flows.length; node++) flows[node] *= scale;
    return flows;
  }

  return {
    async rate(f, { errors = false } = {}) {
      const images = imagesOf(f);
      sampling ??= adapt(images);
      const shared = { ...common, sampling };
      const seeds = Array.from({ length: REPLICATES }, (_, n) =>
        deriveSeed(seed, 'events', draws, n),
      );
      const deposits = await Promise.all(
        images.map(({ state }) =>
          Promise.all(seeds.map((each) => deposit({ ...shared, state, seed: each }))),
        ),
      );
      const totals = deposits.map((replicates) => {
        const total = new Float64Array(grid.size);
        for (const replicate of replicates) addImage(total, replicate, mirrors[0]);
        return total;
      });
      const flows = flowsOf(images, totals, REPLICATES);
      const project = projectionFor(f, flows, unit);

      function toRate(values: Float64Array): Float64Array {
        project(values);
        for (let node = 0; node < values.length; node++) values[node] /= grid.volume[node];
        return values;
      }
      function* estimates(): Iterable<Float64Array> {
        for (let n = 0; n < REPLICATES; n++) {
          yield toRate(
            flowsOf(
              images,
              deposits.map((replicates) => replicates[n]),
              1,
            ),
          );
        }
      }
      const values = toRate(flows);
      return errors ? { values, error: standardErrors(grid, values, estimates()) } : { values };
    },

    async resample(f) {
      sampling = adapt(imagesOf(f));
    },

    close: () => pool.close(),
  };
}
