import type { CollisionModel } from '../collisions/collisions.js';
import { paceAt } from '../collisions/pacing.js';
import { earlyCollisions } from '../early/early-stage.js';
import { energyOf } from '../fields/event.js';
import { indexAlong } from '../fields/lattice.js';
import { shareOut, thermalQuarkShare } from '../fields/shares.js';
import { temperatureOf } from '../fields/units.js';
import type { TransportPlan } from '../plan/plan.js';
import { cellsCrossed } from '../rays/flight.js';
import { raysAt } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/spectrum.js';
import { emptyBelow } from '../state/phases.js';

const TRIALS = 3;

/** The cells that collide at some time: those that start filled, or that light reaches from one. */
function busyCells(plan: TransportPlan): (time: number) => number {
  const { event, layout, period } = plan;
  // A step along each axis is the mean time that light takes to cross a cell.
  const axes = plan.axes.map((axis) => ({
    ...axis,
    step: (period.to - period.from) / cellsCrossed(axis, period),
  }));
  const least = emptyBelow(layout, period.from);
  const distance = energyOf(event).map((value) => (value > least ? 0 : Infinity));
  for (const way of [1, -1]) {
    for (let at = 0; at < distance.length; at++) {
      const cell = way > 0 ? at : distance.length - 1 - at;
      for (const axis of axes) {
        if (indexAlong(axis, at) === 0) continue;
        distance[cell] = Math.min(distance[cell], distance[cell - way * axis.stride] + axis.step);
      }
    }
  }
  const spread = Math.min(...axes.map(({ step }) => step));
  return (time) =>
    distance.reduce((sum, far) => sum + Number(far <= time - period.from + spread), 0);
}

/** About how long the collisions of a run will take, from timing its first step in a typical cell. */
export async function estimateSeconds(plan: TransportPlan, model: CollisionModel): Promise<number> {
  const { layout, schedule } = plan;
  const { run } = layout;
  const first = schedule.intervals.find((bounds) => bounds.length > 0);
  if (!first) return 0;
  const [from, to] = first;
  const rays = raysAt(run.fan, from);
  const collisions = model.create(model.settings, run);
  const values = new Float32Array(rays.count * model.channels.length);
  const energies = squeezedEnergies(rays, run.start.squeeze).map(
    // A slant, since a cell with symmetries can be cheaper than those of a real event.
    (value, ray) => 0.3 * layout.peak * value * (1 + 0.2 * rays.x[ray] + 0.1 * rays.y[ray] ** 3),
  );
  const collide = await collisions.prepare({ index: 0, time: from, duration: to - from, rays });
  let fastest = Infinity;
  for (let trial = 0; trial < TRIALS; trial++) {
    collisions.fill(values, shareOut(run.plasma, thermalQuarkShare(run.plasma), energies));
    const started = performance.now();
    await collide([values], [paceAt(model, temperatureOf(run.plasma, 0.3 * layout.peak))]);
    fastest = Math.min(fastest, (performance.now() - started) / 1000);
  }
  const busyAt = busyCells(plan);
  const ends = schedule.intervals.flatMap((bounds) => bounds.slice(1));
  const early = run.since === undefined ? 0 : earlyCollisions(plan);
  return fastest * ends.reduce((sum, time) => sum + Math.ceil(busyAt(time) / plan.workers), early);
}
