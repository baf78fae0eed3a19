import type { CollisionModel } from '../collisions/collisions.js';
import { raysAt } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/squeezed.js';
import { energyOf } from './options.js';
import { emptyBelow } from './phases.js';
import type { Setup } from './setup.js';

const TRIALS = 3;

/** The cells that collide at some time: those that start filled, or that light reaches from one. */
function busyCells({ event, layout }: Setup): (time: number) => number {
  const { nx, ny, dx, dy } = layout.lattice;
  const least = emptyBelow(layout, layout.run.from);
  const distance = energyOf(event).map((value) => (value > least ? 0 : Infinity));
  for (const way of [1, -1]) {
    for (let at = 0; at < nx * ny; at++) {
      const cell = way > 0 ? at : nx * ny - 1 - at;
      if (at % nx > 0) distance[cell] = Math.min(distance[cell], distance[cell - way] + dx);
      if (at >= nx) distance[cell] = Math.min(distance[cell], distance[cell - way * nx] + dy);
    }
  }
  const spread = Math.min(dx, dy);
  return (time) =>
    distance.reduce((sum, far) => sum + Number(far <= time - layout.run.from + spread), 0);
}

/** About how long the collisions of a run will take, from timing its first step in a typical cell. */
export async function estimateSeconds(setup: Setup, model: CollisionModel): Promise<number> {
  const { layout, schedule, plan } = setup;
  if (schedule.steps === 0) return 0;
  const { run } = layout;
  const [from, to] = schedule.intervals[0];
  const rays = raysAt(run.fan, from);
  const collisions = model.create(model.settings, run);
  const values = new Float32Array(rays.count * model.powers.length);
  const energies = squeezedEnergies(rays, run.start.squeeze).map(
    // A slant, since a cell with symmetries can be cheaper than those of a real event.
    (value, ray) => 0.3 * layout.peak * value * (1 + 0.2 * rays.x[ray] + 0.1 * rays.y[ray] ** 3),
  );
  const collide = await collisions.prepare({ index: 0, time: from, duration: to - from, rays });
  let fastest = Infinity;
  for (let trial = 0; trial < TRIALS; trial++) {
    collisions.fill(values, energies);
    const started = performance.now();
    await collide(values, 0);
    fastest = Math.min(fastest, (performance.now() - started) / 1000);
  }
  const busyAt = busyCells(setup);
  const ends = schedule.intervals.flatMap((bounds) => bounds.slice(1));
  return fastest * ends.reduce((sum, time) => sum + Math.ceil(busyAt(time) / plan.workers), 0);
}
