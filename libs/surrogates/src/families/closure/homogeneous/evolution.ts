import { dot } from '@ektlab/base';
import { redshiftOf } from '@ektlab/transport';
import type { StateDescription } from '../../../state/descriptors.js';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import type { Cell, CellRays } from '../cell/cell.js';
import { fastestRate, type Closure } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { homogeneousRays, type HomogeneousStart } from './start.js';

/** The moments of a state that the closure holds. */
export const CLOSURE_MOMENTS = ['number', 'energy', 'p2', 'pxx', 'pyy', 'pzz'] as const;
export type ClosureMoments = Record<(typeof CLOSURE_MOMENTS)[number], number>;

export interface ClosureFrame {
  readonly t: number;
  readonly moments: ClosureMoments;
  /** T^tx and T^ty over the energy. */
  readonly flux: readonly number[];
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

function momentsOf(rays: CellRays, values: Float32Array, units: readonly number[]): ClosureMoments {
  const { x, y, z, share } = rays;
  const count = share.length;
  const sums = { number: 0, energy: 0, p2: 0, pxx: 0, pyy: 0, pzz: 0 };
  for (let ray = 0; ray < count; ray++) {
    const energy = share[ray] * values[count + ray] * units[1];
    const [transverse, elliptic] = [1 - z[ray] ** 2, x[ray] ** 2 - y[ray] ** 2];
    sums.number += share[ray] * values[ray] * units[0];
    sums.energy += energy;
    sums.p2 += share[ray] * values[2 * count + ray] * units[2];
    sums.pxx += (energy * (transverse + elliptic)) / 2;
    sums.pyy += (energy * (transverse - elliptic)) / 2;
    sums.pzz += energy * z[ray] ** 2;
  }
  return sums;
}

function redshift({ fan }: HomogeneousStart, values: Float32Array, from: number, to: number): void {
  const count = values.length / CHANNELS;
  for (let ring = 0; ring < fan.w.length; ring++) {
    const factor = redshiftOf(fan, ring, from, to);
    for (let n = 0, power = factor * factor * factor; n < CHANNELS; n++, power *= factor) {
      const first = n * count + ring * fan.azimuths;
      for (let at = first; at < first + fan.azimuths; at++) values[at] *= power;
    }
  }
}

function fluxOf({ x, y, share }: CellRays, values: Float32Array): number[] {
  const energies = Array.from(share, (each, ray) => each * values[share.length + ray]);
  const total = energies.reduce((sum, each) => sum + each);
  return [x, y].map((along) => dot(energies, along) / total);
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
}

/**
 * Evolves homogeneous plasmas, one after another, in a box or expanding, by Strang splitting. For a
 * start, it gives the function that takes it to each later time in turn.
 */
export function createEvolver(
  closure: Closure,
  { pace = 1, onStep, onState }: EvolverOptions = {},
): (start: HomogeneousStart) => (time: number) => ClosureFrame {
  const core = new ClosureCore(closure);
  const rate = fastestRate(closure);

  return (start) => {
    const { fan, times } = start;
    const expands = fan.geometry === 'bjorken';
    const count = start.moments.length / CHANNELS;
    let t = expands ? times[0] : 0;
    let streamed = t;
    let rays = homogeneousRays(fan, t);
    core.setRays(rays);

    // Single precision holds any plasma once its unit is its first temperature.
    const unit = dot(rays.share, start.moments.slice(count)) ** (1 / 4);
    const powers = start.units.map((_, n) => unit ** (n + 3));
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
      const { number, p2 } = core.describe();
      const { energy, pzz } = momentsOf(rays, values, units);
      return { number, p2, leastPressure: Math.min(pzz / energy, 1 / 3) };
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
        const before = onStep && values.slice();
        core.collide(duration, values);
        if (before) onStep({ rays, duration, before, after: values.slice() });
      }
      t = next;
    }

    core.load(values);
    return (time) => {
      const end = expands ? time : Math.min(time, SETTLED / (rate * unit));
      while (t < end) stepTowards(end);
      flyTo(t);
      const cell = { rays, moments: values.slice() };
      return { t: time, moments: momentsOf(rays, values, units), flux: fluxOf(rays, values), cell };
    };
  };
}
