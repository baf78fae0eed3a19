// The integral of a homogeneous plasma's rates over time. Between two states that are known, the
// state is taken as linear in time, or under expansion in ln τ, since the grid shrinks as a power.
// The rates are summed by the midpoint rule.
import type { Frame, RayStep } from '@ektlab/evolution';
import { addEmission } from '../emission.js';
import type { ProbeSettings } from '../settings.js';
import type { Source } from '../source.js';
import { spectraOf, type Spectra } from '../spectra.js';
import { createTally } from '../tally.js';
import { gridSource, momentSource } from './sources.js';

/** As shares of the time elapsed: the longest part of a sum, and the least gap between the states used. */
const LONGEST_PART = 0.08;
const LEAST_GAP = 0.04;
/** A part gives at most about this many times its share in ln τ of the next yield. */
const UNEVENNESS = 3;

/** Hears an evolution. */
interface Recorder {
  onStep(frame: Frame): void;
  /** Takes the place of `onStep` for a kernel that holds no f. */
  onRays(step: RayStep): void;
  /** The yields up to a reported time, from its frame. */
  spectraAt(frame: Frame): Spectra;
}

interface Course {
  /** The first frame, at t = 0 or at the start of the expansion. */
  readonly start: Frame;
  readonly times: readonly number[];
  readonly expands: boolean;
}

function between(from: ArrayLike<number>, to: ArrayLike<number>, fraction: number): Float64Array {
  const values = new Float64Array(from.length);
  for (let at = 0; at < values.length; at++) values[at] = from[at] + fraction * (to[at] - from[at]);
  return values;
}

/** Yields are per unit of area and rapidity under expansion, and per unit of volume in a box. */
export function createRecorder(
  settings: ProbeSettings,
  { start, times, expands }: Course,
): Recorder {
  const tally = createTally(settings);
  let last = start;
  /** The steps of rays that are not yet counted, if the kernel gives such steps. */
  let pending: RayStep[] | undefined;

  function add(from: number, to: number, sourceAt: (fraction: number) => Source): void {
    if (!(to > from)) return;
    const parts = Math.ceil((to - from) / (LONGEST_PART * (to - start.t)));
    const duration = (to - from) / parts;
    const next = times.find((time) => time >= to) ?? to;
    for (let part = 0.5; part < parts; part++) {
      const t = from + part * duration;
      const mostShare = expands ? (UNEVENNESS * duration) / (t * Math.log(next / start.t)) : 1;
      addEmission(tally, settings, {
        ...sourceAt(expands ? Math.log(t / from) / Math.log(to / from) : part / parts),
        volume: (expands ? t : 1) * duration,
        mostShare,
      });
    }
  }

  function reach(frame: Frame): void {
    const { t, grid, f } = last;
    const shrinking = frame.grid.p[0] / grid.p[0];
    add(t, frame.t, (at) => gridSource(grid, between(f, frame.f, at), shrinking ** at));
    last = frame;
  }

  /** The step in the middle stands for all. */
  function count(steps: readonly RayStep[]): void {
    const [{ from }, { to }] = [steps[0], steps[steps.length - 1]];
    const step = steps.find((each) => 2 * each.to >= from + to) ?? steps[0];
    add(from, to, (at) => momentSource(step, between(step.before, step.after, at)));
  }

  const isDue = (from: number, to: number): boolean => to - from >= LEAST_GAP * (to - start.t);

  return {
    onStep(frame) {
      if (isDue(last.t, frame.t)) reach(frame);
    },
    onRays(step) {
      (pending ??= []).push(step);
      if (isDue(pending[0].from, step.to)) count(pending.splice(0));
    },
    spectraAt(frame) {
      if (!pending) reach(frame);
      else if (pending.length > 0) count(pending.splice(0));
      return spectraOf(tally, settings);
    },
  };
}
