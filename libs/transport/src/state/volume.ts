// The cells of the lattice in a step of collisions, as a part of space and time.
import { ENERGY_POWER, type CollisionStep } from '../collisions/collisions.js';
import { runsOf, sliceCount } from '../fields/window.js';
import { formedShare } from '../formation/onset.js';
import { lengthAt } from '../rays/rays.js';
import { sliceStarts } from '../streaming/lines.js';
import { fieldsOf, type Layout, type SharedState } from './layout.js';
import type { Volume } from './observer.js';
import { emptyBelow } from './phases.js';

/** Irrational steps. The fractional part of their sum spreads evenly over any patch of cells and steps. */
const STEPS = { x: 0.7548776662, y: 0.569840291, slice: 0.4142135624, half: 0.6180339887 };

/** Sets each cell's T^ττ. */
function sumEnergies(
  { channels }: Layout,
  fields: readonly Float32Array[],
  { rays }: CollisionStep,
  to: Float32Array,
): void {
  to.fill(0);
  channels.forEach(({ power }, channel) => {
    if (power !== ENERGY_POWER) return;
    // Each ring has a multiple of four rays, with one share.
    for (let ray = 0, first = channel * rays.count; ray < rays.count; ray += 4, first += 4) {
      const [a, b, c, d] = fields.slice(first, first + 4);
      const share = rays.share[ray];
      for (let at = 0; at < a.length; at++) to[at] += share * (a[at] + b[at] + c[at] + d[at]);
    }
  });
}

/** The chance of a cell with this T^ττ to be among about `wanted` of a slice. It goes half by that, and half by its root. */
function chancesIn(energies: Float32Array, wanted: number): (energy: number) => number {
  if (energies.length <= wanted) return () => 1;
  let [sum, roots] = [0, 0];
  for (const energy of energies) {
    sum += energy;
    roots += Math.sqrt(Math.max(energy, 0));
  }
  return (energy) => Math.min((wanted * (energy / sum + Math.sqrt(energy) / roots)) / 2, 1);
}

/**
 * Gives the two halves of a step's volume: that to be seen before its collisions, and that after.
 * In each, about `wanted` cells of a slice stand for all.
 */
export function createHalves(
  layout: Layout,
  state: SharedState,
  wanted: number,
): (step: CollisionStep) => [Volume, Volume] {
  const { run, window, pacing } = layout;
  const [alongX, alongY, alongBeam] = window.axes;
  const [places, count] = [alongX.cells * alongY.cells, sliceCount(window)];
  const slices = { first: alongBeam?.origin ?? 0, step: alongBeam?.step ?? 1, count };
  const [fields, starts] = [fieldsOf(layout, state), sliceStarts(window)];
  const stored = new Int32Array(places * count).fill(-1);
  for (const { inBox, place, cells } of runsOf(window)) {
    for (let x = 0; x < cells; x++) stored[inBox + x] = place + x;
  }
  const energies = new Float32Array(window.places);
  const values = new Float32Array(fields.length);

  function read(place: number, slice: number): Float32Array {
    const at = stored[slice * places + place];
    for (let field = 0; field < values.length; field++) values[field] = fields[field][at];
    return values;
  }

  return (step) => {
    const { index, time, duration, rays } = step;
    sumEnergies(layout, fields, step, energies);
    const chances = starts
      .slice(1)
      .map((end, slice) => chancesIn(energies.subarray(starts[slice], end), wanted));
    const least = emptyBelow(layout, time);
    const size = (lengthAt(run.fan.geometry, time) * duration * alongX.step * alongY.step) / 2;

    function sizeIn(half: number, place: number, slice: number): number {
      const at = stored[slice * places + place];
      if (at < 0 || !(energies[at] > least)) return 0;
      const chance = chances[slice](energies[at]);
      const inPlane = STEPS.x * (place % alongX.cells) + STEPS.y * Math.floor(place / alongX.cells);
      if ((inPlane + STEPS.slice * slice + STEPS.half * (half + 1)) % 1 >= chance) return 0;
      return (size / chance) * formedShare(pacing, run.plasma, energies[at], step);
    }

    const halfOf = (half: number): Volume => ({
      ...{ run, time, duration, rays, places, slices, read },
      sizeOf: (place, slice) => sizeIn(half, place, slice),
    });
    return [halfOf(2 * index), halfOf(2 * index + 1)];
  };
}
