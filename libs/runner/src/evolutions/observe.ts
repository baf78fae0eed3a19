import { isInputError } from '@ektlab/base';
import {
  bjorkenObservables,
  DivergenceError,
  evolve,
  type Frame,
  type StepperName,
} from '@ektlab/evolution';
import type { CollisionKernel } from '@ektlab/kernels';
import { heldMoments } from '@ektlab/surrogates';
import {
  observeApproach,
  observeCurves,
  observeMoments,
  type BrokenEvolution,
  type Curve,
  type Observation,
  type InitialCondition,
} from './observation.js';

export interface Observing {
  readonly start: InitialCondition;
  /** Whether to keep f and the kernels along p and the angles, beside the moments. */
  readonly curves: boolean;
  /** For w̃, if the state expands. */
  readonly etaOverS?: number;
}

interface MemberObserving extends Observing {
  readonly lateTime?: number;
  readonly stepper?: StepperName;
  readonly reducedTo?: readonly string[];
}

/** Hears the share of an evolution that is done. */
type OnProgress = (fraction: number) => void;

/** An evolution as far as it has got. */
interface Course {
  readonly frames: Frame[];
  readonly curves: Curve[][];
  t: number;
  /** Processor time up to the last of the start's times. */
  seconds: number;
}

const LATE_STEPS = 4;

/**
 * A member has broken down once this many steps do not double the time elapsed. A sound one needs
 * a few dozen at most, and one that crawls would go on for thousands.
 */
export const MEMBER_PATIENCE = 200;
/** Explicit steps stay as short as the fastest mode's time, however late it is. */
const EXPLICIT_PATIENCE = 20_000;

export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Geometrically spaced times after the start's own, up to `lateTime`. */
function lateTimesOf({ start, lateTime: asked }: MemberObserving): number[] {
  if (!asked || start.expansion) return [];
  const lateTime = Math.max(asked, start.lateTime ?? 0);
  const last = start.times[start.times.length - 1];
  return Array.from(
    { length: LATE_STEPS },
    (_, k) => last * (lateTime / last) ** ((k + 1) / LATE_STEPS),
  );
}

/** Times are about evenly spaced in the work that they take, so each interval counts the same. */
function shareAt(times: readonly number[], t: number): number {
  const next = times.findIndex((time) => time > t);
  if (next <= 0) return next < 0 ? 1 : 0;
  const within = (t - times[next - 1]) / (times[next] - times[next - 1]);
  return (next - 1 + within) / (times.length - 1);
}

/** Fills `course`, which keeps what it has if the evolution breaks down. */
async function follow(
  kernel: CollisionKernel,
  input: MemberObserving,
  course: Course,
  { isMember, onProgress }: { isMember: boolean; onProgress: OnProgress },
): Promise<void> {
  const { f, times, expansion } = input.start;
  const late = lateTimesOf(input);
  const all = [...times, ...late];
  const { stepper = 'stiff' } = input;
  const patience = stepper === 'stiff' ? MEMBER_PATIENCE : EXPLICIT_PATIENCE;
  const leg = (from: Float64Array, offset: number, to: readonly number[]): Promise<unknown> =>
    evolve(kernel, from, {
      times: to.map((t) => t - offset),
      expansion: expansion ? 'bjorken' : undefined,
      // A member's drift is a figure of the report. Only the solver's needs a warning.
      ...(isMember && { stepper, patience, onViolation: () => undefined }),
      onProgress(t) {
        course.t = offset + t;
        onProgress(shareAt(all, course.t));
      },
      onFrame: (frame) => course.frames.push({ ...frame, t: all[course.frames.length] }),
    }).catch((error: unknown) => {
      throw error instanceof DivergenceError
        ? new DivergenceError(offset + error.t, error.reason)
        : error;
    });

  const began = processorSeconds();
  try {
    await leg(f, 0, times);
  } finally {
    course.seconds = processorSeconds() - began;
    for (const frame of input.curves && !expansion && !input.reducedTo ? course.frames : []) {
      await kernel.resample?.(frame.f);
      const rates = await kernel.evaluate(frame.f, { origin: f });
      course.curves.push(observeCurves(frame.grid, frame.f, rates));
    }
  }
  const last = course.frames[course.frames.length - 1];
  if (late.length) await leg(last.f, last.t, late);
}

function observationOf({ frames, curves, seconds }: Course, input: MemberObserving): Observation {
  const { start, reducedTo, etaOverS } = input;
  const hasLate = lateTimesOf(input).length > 0 && frames.length > 0;
  return {
    moments: frames.slice(0, start.times.length).map((frame) => ({
      ...heldMoments(observeMoments(frame.grid, frame.f), reducedTo),
      ...(etaOverS && bjorkenObservables(frame, etaOverS)),
    })),
    curves,
    late: hasLate ? observeApproach(frames[0].grid, frames, reducedTo) : undefined,
    negativeStates: frames.filter((frame) => frame.f.some((value) => value < 0)).length,
    seconds,
  };
}

function newCourse({ start }: Observing): Course {
  return { frames: [], curves: [], t: start.times[0], seconds: 0 };
}

export async function observeSolver(
  solver: CollisionKernel,
  input: Observing,
  onProgress: OnProgress,
): Promise<Observation> {
  const course = newCourse(input);
  await follow(solver, input, course, { isMember: false, onProgress });
  return observationOf(course, input);
}

/**
 * A member that diverges, or reaches a state that nothing can take, is a finding of the validation.
 * Any other error is a fault of the machine, which must not be stored as the member's.
 */
export async function observeMember(
  member: CollisionKernel,
  input: MemberObserving,
  onProgress: OnProgress,
): Promise<Observation | BrokenEvolution> {
  const course = newCourse(input);
  try {
    await follow(member, input, course, { isMember: true, onProgress });
    return observationOf(course, input);
  } catch (error) {
    if (!(error instanceof DivergenceError || isInputError(error))) throw error;
    const t = error instanceof DivergenceError ? error.t : course.t;
    return { failure: error.message, t, partial: observationOf(course, input) };
  }
}
