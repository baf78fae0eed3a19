import { expect, test } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice, squareLattice } from '../fields/lattice.js';
import { planTransport } from '../plan/plan.js';
import { runPlan } from './transport.js';

const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** A tilted lump that leaks through the edges, so that the budget has something to remember. */
function planOf(lattice, collisions, first) {
  const energy = sampleOnLattice(lattice, (x, y, z = 0) => 50 * Math.exp(-((x - z) ** 2) - y * y));
  const coarse = { azimuths: 8, polarStep: 1, shifts: 1, timeStep: 0.5, workers: 1 };
  const options = { ...coarse, times: [first, 0.5, 0.9], fixedGrid: true, collisions };
  return planTransport({ lattice, energy }, options);
}

const PLANE = squareLattice(3, 5, 4);
const SLICED = { ...PLANE, nz: 3, dz: 0.5, z0: -0.5 };

test.each([
  ['with quarks and collisions', PLANE, rtaCollisions(0.2, 2), 0.2],
  ['from τ = 0', SLICED, rtaCollisions(2), 0],
  ['on slices', SLICED, noCollisions(), 0.2],
])('a run %s goes on from any pause to the same bits', async (_, lattice, collisions, first) => {
  const plan = await planOf(lattice, collisions, first);
  const pauses = [];
  const whole = await runPlan(plan, {
    onPause: ({ notes, arrays }) =>
      void pauses.push([structuredClone(notes), arrays.map((array) => bytesOf(array).slice())]),
  });
  expect(pauses).toHaveLength(plan.schedule.steps + 2);
  expect(whole.frames[1].observables.escaped).toBeGreaterThan(0.01);

  for (const [at, [notes, saved]] of pauses.entries()) {
    let later = 0;
    const read = async (arrays) => {
      arrays.forEach((array, index) => bytesOf(array).set(saved[index]));
      return true;
    };
    const { frames } = await runPlan(plan, {
      resume: { notes, read },
      onPause: () => void later++,
    });
    expect(frames).toEqual(whole.frames);
    expect(later).toBe(pauses.length - 1 - at);
  }

  const spoil = async (arrays) => {
    for (const array of arrays) array.fill(NaN);
    return false;
  };
  const anew = await runPlan(plan, { resume: { notes: pauses[1][0], read: spoil } });
  expect(anew.frames).toEqual(whole.frames);
});
