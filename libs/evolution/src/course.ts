import type { CollisionKernel } from '@ektlab/kernels';
import { openLedger, type Violation } from './conservation.js';
import { boxDynamics, type Frame } from './dynamics.js';
import { bjorkenDynamics } from './expansion/bjorken.js';
import { createComovingScale, type ScaleLaw } from './expansion/comoving-scale.js';
import { createIntegrator } from './integrator.js';
import type { EvolveOptions } from './options.js';
import { isReduced, type OnReducedState, type RayStep } from './reduced-kernel.js';
import { eulerHeun } from './steppers/euler-heun.js';
import { rk4 } from './steppers/rk4.js';
import { stiff, stiffPatience } from './steppers/stiff.js';

/** An evolution as plain data, the same for each member of an ensemble. */
export interface Course extends Omit<EvolveOptions, `on${string}` | 'signal'> {
  readonly f0: Float64Array;
}

/** What a member has reached at one of the course's times. */
export interface Arrival {
  readonly frame: Frame;
  readonly violations: readonly Violation[];
  /** How the grid shrank on the way there. */
  readonly laws: readonly ScaleLaw[];
}

/**
 * Goes on to the time with this index, by way of any that were left out. Under expansion member 0
 * decides how the grid shrinks, so that all frames lie on the same grids: the others need its
 * `laws` for each time so far.
 */
export type Advance = (index: number, laws: readonly Arrival['laws'][]) => Promise<Arrival>;

/** Hears every step of one member, and ends the evolution by throwing. */
export interface Watch {
  onStep(frame: Frame): void;
  /** These take the place of `onStep` for a kernel that holds no f. */
  readonly onState?: OnReducedState;
  readonly onRays?: (step: RayStep) => void;
}

/** Explicit steps stay as short as the fastest mode's time, so they get more patience. */
const METHODS = {
  stiff: { create: stiff, tolerance: 1e-3, patience: stiffPatience },
  'euler-heun': { create: eulerHeun, tolerance: 1e-5, patience: () => 2_000_000 },
  rk4: { create: rk4, tolerance: 1e-4, patience: () => 1_000_000 },
};

/** Sets one member on the course. `afterAttempt` hears the time reached after every step. */
export function beginCourse(
  course: Course,
  kernel: CollisionKernel,
  member: number,
  afterAttempt?: (t: number) => Promise<void>,
  watch?: Watch,
): Advance {
  const { f0, times, expansion, momentsOnly, collisions = true } = course;
  const { grid } = kernel;
  const start = expansion ? times[0] : 0;
  const scale = createComovingScale(grid, start);
  const ledger = openLedger({ t: start, grid, f: f0 }, Boolean(expansion), member);

  function afterStep(frame: Frame): void {
    if (expansion) ledger.step(frame);
    watch?.onStep(frame);
  }

  function integrate(): (t: number) => Promise<Frame> {
    const { create, patience, tolerance } = METHODS[course.stepper ?? 'stiff'];
    const box = boxDynamics(kernel, collisions, expansion ? undefined : f0.slice());
    // Free streaming keeps transverse momenta, so without collisions the grid stays as it is.
    const steers = member === 0 && collisions;
    const dynamics = expansion ? bjorkenDynamics(grid, box, scale, steers) : box;
    const integration = {
      grid,
      dynamics,
      stepper: create(dynamics, grid),
      tolerance: course.tolerance ?? tolerance,
      patience: Math.min(patience(dynamics, grid), course.patience ?? Infinity),
      afterStep: expansion || watch ? afterStep : undefined,
      afterAttempt,
    };
    return createIntegrator(integration, start, f0);
  }

  const outset = { f: f0, t: start, until: times[times.length - 1], expansion, momentsOnly };
  const advanceTo =
    collisions && isReduced(kernel)
      ? kernel.beginReduced({ ...outset, onState: watch?.onState, onRays: watch?.onRays })
      : integrate();
  let next = 0;
  return async (index, laws) => {
    for (;;) {
      const known = scale.laws.length;
      if (member > 0) scale.laws.push(...(laws[next] ?? []));
      const frame = await advanceTo(times[next]);
      if (next++ === index) {
        return { frame, violations: ledger.audit(frame), laws: scale.laws.slice(known) };
      }
    }
  };
}
