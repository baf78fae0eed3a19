import { createRandom } from '@ektlab/base';
import { addTo } from '../process.js';
import type { BatchRunner, CoreState, KernelTask, Sampling } from './batches.js';
import { blendScores, emptyScores, fitSplines } from './importance-map.js';
import type { Mirror } from './mirrors.js';
import { drawScrambling } from './sobol.js';

const FIRST_ROUNDS = 3;
const TASKS_PER_ROUND = 4;

/** A round of pilot scatterings costs this share of an evaluation, within the bounds below. */
const PILOT_SHARE = 1 / 16;
const LEAST_PILOT_BATCHES = 128;
const MOST_PILOT_BATCHES = 4096;

/** The weight of a round's scores against all earlier ones. */
const FRESH_SHARE = 0.6;

/** In the core's unit. Transfers far below this m_D move no momentum by more than f32 rounding. */
const LEAST_DEBYE_MASS2 = 1e-6;
const MOST_SOFT_LEG = 2;

/**
 * Returns a function that moves the importance map towards the mirror images of a state. It learns
 * from pilot scatterings that are then thrown away, so that it cannot bias those that count.
 * `batches` are those of one evaluation.
 */
export function createAdaptation(
  run: BatchRunner,
  batches: number,
  northOnly: boolean,
): (state: CoreState, images: readonly Mirror[][], seed: number) => Promise<Sampling> {
  const pilots = Math.min(Math.max(PILOT_SHARE * batches, LEAST_PILOT_BATCHES), MOST_PILOT_BATCHES);
  const count = Math.ceil(pilots / TASKS_PER_ROUND);
  let scores = emptyScores();
  let splines = fitSplines(scores);
  let rounds = FIRST_ROUNDS;

  return async (state, images, seed) => {
    const scales = {
      debyeMass2: Math.max(state.debyeMass2, LEAST_DEBYE_MASS2),
      softLeg: Math.min(1 / state.beta, MOST_SOFT_LEG),
      northOnly,
    };
    for (let round = 0; round < rounds; round++) {
      const scrambling = drawScrambling(createRandom(seed, 'pilot', round));
      const tasks = Array.from({ length: TASKS_PER_ROUND }, (_, task): KernelTask => ({
        yields: 'scores',
        state,
        mirrors: images[task % images.length],
        sampling: { ...scales, splines },
        scrambling,
        start: task * count,
        count,
      }));
      const fresh = emptyScores();
      await run(tasks, (result) => addTo(fresh, result));
      scores = blendScores(scores, fresh, FRESH_SHARE);
      splines = fitSplines(scores);
    }
    rounds = 1;
    return { ...scales, splines };
  };
}
