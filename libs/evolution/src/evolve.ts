import { setImmediate } from 'node:timers/promises';
import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { assertState, stateArgument } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { z } from 'zod';
import { createTeam, type Recruit } from './assistants.js';
import { describeViolation, worstOf, type Violation } from './conservation.js';
import { beginCourse, type Arrival, type Watch } from './course.js';
import type { Frame } from './dynamics.js';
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
  /** For the first kernel, which no assistant takes. */
  readonly watch?: Watch;
}

/** The frames of all kernels at each time in turn. Assistants, if any join, take some of them. */
export async function* evolveAlong(
  kernels: readonly CollisionKernel[],
  f0: Float64Array,
  options: Omit<EvolveOptions, 'onFrame' | 'onProgress'>,
  onProgress: (kernel: number, t: number) => void,
  { recruit, watch }: Company = {},
): AsyncGenerator<Frame[]> {
  assertTimes(options);
  assertState(kernels[0].grid, f0, 'The initial state');
  const { times, stepper, tolerance, patience, expansion, collisions, momentsOnly } = options;
  const course = { f0, times, stepper, tolerance, patience, expansion, collisions, momentsOnly };
  const takeBreak = createBreaks(options.signal);
  const advances = kernels.map((kernel, member) =>
    beginCourse(
      course,
      kernel,
      member,
      (t) => {
        onProgress(member, t);
        return takeBreak();
      },
      member === 0 ? watch : undefined,
    ),
  );
  const team = createTeam();
  recruit?.(course, team.join);
  const laws: Arrival['laws'][] = [];

  async function reach(index: number): Promise<Omit<Arrival, 'laws'>[]> {
    const own: Arrival[] = [];
    const open = new Set(kernels.keys());
    async function advance(member: number): Promise<Arrival> {
      open.delete(member);
      await takeBreak();
      return (own[member] = await advances[member](index, laws));
    }

    if (expansion) laws.push((await advance(0)).laws);
    team.share({ index, laws }, open);
    for (const member of open) await advance(member);
    const delivered = await team.collect();
    const arrivals = [];
    for (const member of kernels.keys()) {
      const delivery = delivered.get(member);
      if (delivery) onProgress(member, times[index]);
      // What an assistant failed at is done here, where the cause, if it recurs, is thrown as it is.
      arrivals.push(
        delivery
          ? { frame: { ...own[0].frame, f: delivery.f }, violations: delivery.violations }
          : (own[member] ?? (await advance(member))),
      );
    }
    return arrivals;
  }

  let violations: Violation[] = [];
  try {
    for (const index of times.keys()) {
      const arrivals = await reach(index);
      violations = worstOf([...violations, ...arrivals.flatMap((each) => each.violations)]);
      yield arrivals.map(({ frame }) => frame);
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
  given: EvolveOptions,
): Promise<Frame[]> {
  parseOptions('evolve', evolveArguments, { kernel, f0 });
  const options = parseOptions('evolve', evolveOptions, given);
  const frames: Frame[] = [];
  for await (const [frame] of evolveAlong([kernel], f0, options, (_, t) =>
    options.onProgress?.(t),
  )) {
    frames.push(frame);
    options.onFrame?.(frame);
  }
  return frames;
}
