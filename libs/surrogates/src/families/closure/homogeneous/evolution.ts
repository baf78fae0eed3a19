import { dot } from '@ektlab/base';
import type { RayStep } from '@ektlab/evolution';
import { redshiftOf } from '@ektlab/transport';
import { range, sum } from 'd3-array';
import type { StateDescription } from '../../../state/descriptors.js';
import type { Cell, CellRays } from '../cell/cell.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import { fastestRate, type Closure } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { momentsOfCell, type ClosureMoments } from './moments.js';
import { homogeneousRays, type HomogeneousStart } from './start.js';

export interface ClosureFrame {
  readonly t: number;
  readonly moments: ClosureMoments;
  /** In a unit of momentum of its own. */
  readonly cell: Cell;
}

/** Steps in ln τ, and in units of the fastest rate. */
const EXPANSION_STEP = 0.07;
const COLLISION_STEP = 0.5;
/** In units of the fastest rate. A plasma in a box has long been thermal by then. */
const SETTLED = 400;
/** In a box, steps grow from this part of `COLLISION_STEP`, in proportion to the time. */
const FIRST_STEP = 0.05;

/** The power of the momentum's unit in a channel. */
function dimensionOf(channel: number): number {
  return POWERS[channel % POWERS.length] + 1;
}

function redshift({ fan }: HomogeneousStart, values: Float32Array, from: number, to: number): void {
  const count = fan.w.length * fan.azimuths;
  for (let ring = 0; ring < fan.w.length; ring++) {
    const factor = redshiftOf(fan, ring, from, to);
    for (let channel = 0; channel * count < values.length; channel++) {
      const power = factor ** dimensionOf(channel);
      const first = channel * count + ring * fan.azimuths;
      for (let at = first; at < first + fan.azimuths; at++) values[at] *= power;
    }
  }
}

/** Collisions over `duration`, in the unit of a frame's cell. */
export interface CollisionStep {
  readonly rays: CellRays;
  readonly duration: number;
  readonly before: Float32Array;
  readonly after: Float32Array;
}

interface EvolverOptions {
  /** The factor on the length of steps. */
  readonly pace?: number;
  onStep?(step: CollisionStep): void;
  /** Hears the quantities of the range that a closure knows, in the middle of each step. */
  onState?(t: number, state: Partial<StateDescription>): void;
  onRays?(step: RayStep): void;
}

/**
 * Evolves homogeneous plasmas, one after another, in a box or expanding, by Strang splitting. For a
 * start, it gives the function that takes it to each later time in turn.
 */
export function createEvolver(
  closure: Closure,
  { pace = 1, onStep, onState, onRays }: EvolverOptions = {},
): (start: HomogeneousStart) => (time: number) => ClosureFrame {
  const { plasma } = closure;
  const shares = thermalShares(plasma);
  const core = new ClosureCore(closure);
  const rate = fastestRate(closure);

  return (start) => {
    const { fan, times } = start;
    const expands = fan.geometry === 'bjorken';
    const count = start.moments.length / start.units.length;
    let t = expands ? times[0] : 0;
    let streamed = t;
    let told = t;
    let rays = homogeneousRays(fan, t);
    core.setRays(rays);

    // Single precision holds any plasma once its unit is its first temperature.
    const energyIn = (channel: number): number =>
      shares[channel] * dot(rays.share, start.moments.slice(channel * count));
    const unit = sum(range(1, shares.length, POWERS.length), energyIn) ** (1 / 4);
    const powers = start.units.map((_, channel) => unit ** dimensionOf(channel));
    const units = start.units.map((each, n) => each * powers[n]);
    const values = Float32Array.from(start.moments, (x, at) => x / powers[Math.floor(at / count)]);

    /** Streams on to this time, and loads the cell. */
    function flyTo(time: number): boolean {
      if (expands) {
        redshift(start, values, streamed, time);
        core.setRays((rays = homogeneousRays(fan, time)));
        streamed = time;
      }
      return core.load(values);
    }

    function describe(): Partial<StateDescription> {
      const { energy, pzz } = momentsOfCell(plasma, { rays, moments: values }, units);
      const [number, , p2, quarkNumber, quarkEnergy] = units.map((_, at) => core.mean(at));
      const leastPressure = Math.min(pzz / energy, 1 / 3);
      return { number, p2, leastPressure, quarkNumber, quarkEnergy };
    }

    /** Tells of the rays from the last time that was told of. */
    function tell(to: number, before: Float32Array): void {
      const perMoment = units.map((each) => 1 / (2 * Math.PI ** 2 * each));
      onRays?.({
        from: told,
        to,
        ...rays,
        azimuths: fan.azimuths,
        before,
        after: values.slice(),
        perMoment,
      });
      told = to;
    }

    function stepTowards(end: number): void {
      const collision = COLLISION_STEP / (rate * unit * core.temperature());
      const longest = expands
        ? 1 / (1 / (EXPANSION_STEP * t) + 1 / collision)
        : Math.min(FIRST_STEP * collision + 0.2 * t, collision);
      const steps = Math.ceil((end - t) / (pace * longest));
      const next = steps > 1 ? t + (end - t) / steps : end;
      const duration = (next - t) * unit;
      if (flyTo((t + next) / 2)) {
        onState?.((t + next) / 2, describe());
        const before = (onStep || onRays) && values.slice();
        core.collide(duration, values);
        if (before) onStep?.({ rays, duration, before, after: values.slice() });
        if (before && onRays) tell(next, before);
      }
      t = next;
    }

    core.load(values);
    return (time) => {
      const end = expands ? time : Math.min(time, SETTLED / (rate * unit));
      while (t < end) stepTowards(end);
      flyTo(t);
      if (onRays && told < time) tell(time, values);
      const cell = { rays, moments: values.slice() };
      return { t: time, moments: momentsOfCell(plasma, cell, units), cell };
    };
  };
}
