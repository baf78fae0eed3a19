// The cells of the lattice in a step of collisions, as a part of space and time.
import { ENERGY_POWER, type CollisionStep } from '../collisions/collisions.js';
import { runsOf, sliceCount } from '../fields/window.js';
import { formedShare } from '../formation/onset.js';
import { lengthAt } from '../rays/rays.js';
import { fieldsOf, type Layout, type SharedState } from './layout.js';
import type { Volume } from './observer.js';
import { emptyBelow } from './phases.js';

/** With so many cells in a slice, the black squares of a chessboard stand for all, and so do the white ones. */
const MANY_CELLS = 1000;

/** Gives the two halves of a step's volume: that to be seen before its collisions, and that after. */
export function createHalves(
  layout: Layout,
  state: SharedState,
): (step: CollisionStep) => [Volume, Volume] {
  const { run, window, channels, pacing } = layout;
  const [alongX, alongY, alongBeam] = window.axes;
  const [places, count] = [alongX.cells * alongY.cells, sliceCount(window)];
  const slices = { first: alongBeam?.origin ?? 0, step: alongBeam?.step ?? 1, count };
  const fields = fieldsOf(layout, state);
  const stored = new Int32Array(places * count).fill(-1);
  for (const { inBox, place, cells } of runsOf(window)) {
    for (let x = 0; x < cells; x++) stored[inBox + x] = place + x;
  }
  const isChequered = window.places >= MANY_CELLS * count;
  const energies = new Float32Array(window.places);
  const values = new Float32Array(fields.length);

  function read(place: number, slice: number): Float32Array {
    const at = stored[slice * places + place];
    for (let field = 0; field < values.length; field++) values[field] = fields[field][at];
    return values;
  }

  function sumEnergies({ rays }: CollisionStep): void {
    energies.fill(0);
    channels.forEach(({ power }, channel) => {
      if (power !== ENERGY_POWER) return;
      // Each ring has a multiple of four rays, with one share.
      for (let ray = 0; ray < rays.count; ray += 4) {
        const [a, b, c, d] = fields.slice(
          channel * rays.count + ray,
          channel * rays.count + ray + 4,
        );
        const share = rays.share[ray];
        for (let at = 0; at < a.length; at++)
          energies[at] += share * (a[at] + b[at] + c[at] + d[at]);
      }
    });
  }

  return (step) => {
    const { index, time, duration, rays } = step;
    sumEnergies(step);
    const least = emptyBelow(layout, time);
    const whole = lengthAt(run.fan.geometry, time) * duration * alongX.step * alongY.step;
    const halfOf = (side: number): Volume => ({
      run,
      time,
      duration,
      rays,
      places,
      slices,
      read,
      sizeOf(place, slice) {
        const colour = (place % alongX.cells) + Math.floor(place / alongX.cells) + index + side;
        const at = stored[slice * places + place];
        if (at < 0 || !(energies[at] > least) || (isChequered && colour % 2)) return 0;
        return (
          (isChequered ? whole : whole / 2) * formedShare(pacing, run.plasma, energies[at], step)
        );
      },
    });
    return [halfOf(0), halfOf(1)];
  };
}
