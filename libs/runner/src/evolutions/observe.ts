import { isInputError, processorSeconds } from '@ektlab/base';
import {
  bjorkenObservables,
  DivergenceError,
  evolve,
  type Frame,
  type StepperName,
} from '@ektlab/evolution';
import { mostOccupancy } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { range } from 'd3-array';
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
  /** The rest is for a member. */
  readonly lateTime?: number;
  readonly stepper?: StepperName;
  readonly reducedTo?: readonly string[];
}

const LATE_STEPS = 4;

/**
 * A member has broken down once this many steps do not double the time elapsed. A sound one needs
 * a few dozen at most, and one that crawls would go on for thousands.
 */
export const MEMBER_PATIENCE = 200;
/** Explicit steps stay as short as the fastest mode's time, however late it is. */
const EXPLICIT_PATIENCE = 20_000;

/** Geometrically spaced times after the start's own, up to `lateTime`. */
function lateTimesOf({ start, lateTime: asked }: Observing): number[] {
  if (!asked || start.expansion) return [];
  const lateTime = Math.max(asked, start.lateTime ?? 0);
  const last = start.times[start.times.length - 1];
  return range(1, LATE_STEPS + 1).map((k) => last * (lateTime / last) ** (k / LATE_STEPS));
}

/** Times are about evenly spaced in the work that they take, so each interval counts the same. */
function shareAt(times: readonly number[], t: number): number {
  const next = times.findIndex((time) => time > t);
  if (next <= 0) return next < 0 ? 1 : 0;
  const within = (t - times[next - 1]) / (times[next] - times[next - 1]);
  return (next - 1 + within) / (times.length - 1);
}

function isOutOfBounds({ grid: { shells, rays }, f }: Frame): boolean {
  return shells.some(({ species, start }) =>
    f.subarray(start, start + rays).some((value) => value < 0 || value > mostOccupancy(species)),
  );
}

/**
 * Evolves the start, and says on the way what share is done. A member that diverges, or reaches a
 * state that nothing can take, is a finding of the validation, and keeps what it has until then.
 * Any other error is a fault of the machine, which must not be stored as the member's.
 */
export async function observe(
  role: 'solver' | 'member',
  kernel: CollisionKernel,
  input: Observing,
  onProgress: (fraction: number) => void,
): Promise<Observation | BrokenEvolution> {
  const { start, stepper = 'stiff', reducedTo, etaOverS } = input;
  const late = lateTimesOf(input);
  const all = [...start.times, ...late];
  const patience = stepper === 'stiff' ? MEMBER_PATIENCE : EXPLICIT_PATIENCE;
  const frames: Frame[] = [];
  const curves: Curve[][] = [];
  let reached = all[0];
  let seconds = 0;

  const leg = (from: Float64Array, offset: number, to: readonly number[]): Promise<unknown> =>
    evolve(kernel, from, {
      times: to.map((t) => t - offset),
      expansion: start.expansion ? 'bjorken' : undefined,
      // A member's drift is a figure of the report. Only the solver's needs a warning.
      ...(role === 'member' && { stepper, patience, onViolation: () => undefined }),
      onProgress(t) {
        reached = offset + t;
        onProgress(shareAt(all, reached));
      },
      onFrame: (frame) => frames.push({ ...frame, t: all[frames.length] }),
    }).catch((error: unknown) => {
      throw error instanceof DivergenceError
        ? new DivergenceError(offset + error.t, error.reason)
        : error;
    });

  async function addCurves(): Promise<void> {
    for (const { grid, f } of frames) {
      await kernel.resample?.(f);
      curves.push(observeCurves(grid, f, await kernel.evaluate(f, { origin: start.f })));
    }
  }

  const observation = (): Observation => ({
    moments: frames.slice(0, start.times.length).map((frame) => ({
      ...observeMoments(frame.grid, frame.f, reducedTo),
      ...(etaOverS && bjorkenObservables(frame, etaOverS)),
    })),
    curves,
    late: late.length && frames.length ? observeApproach(frames, reducedTo) : undefined,
    negativeStates: frames.filter(isOutOfBounds).length,
    seconds,
  });

  try {
    const began = processorSeconds();
    await leg(start.f, 0, start.times).finally(async () => {
      seconds = processorSeconds() - began;
      if (input.curves && !start.expansion && !reducedTo) await addCurves();
    });
    const last = frames[frames.length - 1];
    if (late.length) await leg(last.f, last.t, late);
    return observation();
  } catch (error) {
    if (role === 'solver' || !(error instanceof DivergenceError || isInputError(error)))
      throw error;
    const t = error instanceof DivergenceError ? error.t : reached;
    return { failure: error.message, t, partial: observation() };
  }
}
