import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice, slicedLattice, squareLattice } from '../fields/lattice.js';
import { onLattice } from '../fields/window.js';
import { planTransport } from './plan.js';

const FREE = {
  times: [1, 2],
  collisions: noCollisions(),
  fixedGrid: true,
  azimuths: 8,
  polarStep: 1,
};
const lattice = slicedLattice(squareLattice(32, 64), 24, 48);

/** An event with one filled cell at each of these places. */
function points(...places: number[][]) {
  const isAt = (...position: number[]) =>
    places.some((own) => own.every((x, at) => x === position[at]));
  return { lattice, energy: sampleOnLattice(lattice, (...position) => Number(isAt(...position))) };
}

describe('the memory of a run on slices', () => {
  it('holds all that light can reach, and nothing between two far parts of an event', async () => {
    const [here, there] = [
      [-10, -10, -6],
      [10, 10, 6],
    ];
    const [one, both] = [
      await planTransport(points(here), FREE),
      await planTransport(points(here, there), FREE),
    ];
    expect(both.window.places / one.window.places).toBeCloseTo(2, 0);
    const held = onLattice(one.window, new Float64Array(one.window.places).fill(1));
    // Light goes 1 fm and ln 2 in η, and a window has a margin of 8 cells, in vectors of 4.
    const wanted = sampleOnLattice(lattice, (x, y, eta) => {
      const [across, along] = [Math.hypot(x + 10, y + 10), Math.abs(eta + 6)];
      if (across < 1 + 3.9 && along < Math.LN2 + 4) return 1;
      return across > 1 + 4 + 1.5 || along > Math.LN2 + 4.5 ? 0 : NaN;
    });
    expect(held.findIndex((value, cell) => value === 1 - wanted[cell])).toBe(-1);
  });

  it('is refused before any trial, with what its rays take and a remedy for slices', async () => {
    const event = { lattice, energy: sampleOnLattice(lattice, () => 1) };
    const onTrial = () => expect.unreachable();
    const options = { times: [1, 2], collisions: rtaCollisions(0.2), fixedGrid: true, onTrial };
    const plan = planTransport(event, { ...options, azimuths: 400, memoryLimit: 1e9 });
    const { message } = await plan.then(expect.unreachable, (error) => error);
    const [rays, all, ofRays] = /(\d+) rays needs about (\S+) GB.* rays take (\S+) GB/
      .exec(message)
      .slice(1)
      .map(Number);
    expect((1e9 * ofRays) / (4 * rays * event.energy.length)).toBeCloseTo(1, 0);
    expect(all).toBeGreaterThan(ofRays);
    expect(message).toMatch(/there are 1 GB.* slices.* one slice alone/);
  });

  it('is refused by its size alone, before its values are looked at', async () => {
    const huge = slicedLattice(squareLattice(20, 1000), 20, 201);
    const plan = planTransport(
      { lattice: huge, energy: new Float64Array(0) },
      { ...FREE, memoryLimit: 8e9 },
    );
    await expect(plan).rejects.toThrow(/1000 × 1000 × 201 cells needs about 8\d\.\d GB/);
  });
});
