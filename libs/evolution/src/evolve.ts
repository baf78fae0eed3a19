import { setImmediate } from 'node:timers/promises';
import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { assertState, stateArgument } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { z } from 'zod';
import { createTeam, type Recruit } from './assistants.js';
import { describeViolation, worstOf, type Violation } from './conservation.js';
import { beginCourse, type Advance, type Watch } from './course.js';
import type { Frame } from './dynamics.js';
import { jackknife } from './jackknife.js';
import { evolveOptions, kernelArgument, type EvolveOptions } from './options.js';

const evolveArguments = z.object({ kernel: kernelArgument, f0: stateArgument });

const MILLISECONDS_BETWEEN_BREAKS = 50;

function assertTimes({ times, expansion }: Pick<EvolveOptions, 'times' | 'expansion'>): void {
  if (times.length === 0) throw new InputError('There are no times. Give at least one.');
  const at = times.findIndex((t, i) => !(t >= (times[i - 1] ?? 0) && t < Infinity));
  if (at >= 0) {
    throw new InputError(
      `Time ${at + 1} is ${times[at]}. Give finite times in rising order, none below 0.`,
    );
  }
  if (expansion && times[0] === 0) {
    throw new InputError('Bjorken expansion starts at the first time, which is 0. Start above 0.');
  }
}

function warnOf(violation: Violation): void {
  process.emitWarning(`The evolution ${describeViolation(violation)}.`, 'ConservationWarning');
}

/** Gives the function that lets signals and messages arrive, which a kernel without threads does not. */
function createBreaks(signal?: AbortSignal): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last > MILLISECONDS_BETWEEN_BREAKS) {
      await setImmediate();
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** Who else has a part in an evolution. */
export interface Company {
  readonly recruit?: Recruit;
  /** For each kernel in turn. They hear nothing of one that an assistant takes, which is never the first. */
  readonly watches?: readonly (Watch | undefined)[];
}

/** Hands over the frames of all kernels at each time in turn. Progress is their mean time. */
export async function evolveAlong(
  kernels: readonly CollisionKernel[],
  f0: Float64Array,
  options: Omit<EvolveOptions, 'onFrame'>,
  onFrames: (frames: Frame[]) => void,
  { recruit, watches }: Company = {},
): Promise<void> {
  assertTimes(options);
  assertState(kernels[0].grid, f0, 'The initial state');
  const { times, stepper, tolerance, patience, expansion, collisions, momentsOnly } = options;
  const course = { f0, times, stepper, tolerance, patience, expansion, collisions, momentsOnly };
  const takeBreak = createBreaks(options.signal);
  const reached = kernels.map(() => (expansion ? times[0] : 0));
  const advances = kernels.map((kernel, member): Advance => {
    function afterAttempt(t: number): Promise<void> {
      // A member that comes back from an assistant starts again.
      reached[member] = Math.max(reached[member], t);
      options.onProgress?.(jackknife(reached).mean);
      return takeBreak();
    }
    const advance = beginCourse(course, kernel, member, afterAttempt, watches?.[member]);
    return (index, laws) => takeBreak().then(() => advance(index, laws));
  });
  const reach = createTeam(course, advances, recruit);

  let violations: Violation[] = [];
  try {
    for (const index of times.keys()) {
      const arrivals = await reach(index);
      violations = worstOf([...violations, ...arrivals.flatMap((each) => each.violations)]);
      // Assistants tell nothing of their steps.
      if (recruit) {
        reached.fill(times[index]);
        options.onProgress?.(times[index]);
      }
      onFrames(arrivals.map(({ frame }) => frame));
    }
  } finally {
    // The frames before a failure have been handed out too.
    for (const violation of violations) (options.onViolation ?? warnOf)(violation);
  }
}

/** Evolves `f0` with any collision kernel, and returns one frame for each of `options.times`. */
export async function evolve(
  kernel: CollisionKernel,
  f0: Float64Array,
  options: EvolveOptions,
): Promise<Frame[]> {
  parseOptions('evolve', evolveArguments, { kernel, f0 });
  const parsed = parseOptions('evolve', evolveOptions, options);
  const frames: Frame[] = [];
  await evolveAlong([kernel], f0, parsed, ([frame]) => {
    frames.push(frame);
    parsed.onFrame?.(frame);
  });
  return frames;
}
