import { energyOf, staysEven } from '../fields/event.js';
import { axesOf, indexAlong, varying, type Axis } from '../fields/lattice.js';
import { CURVATURE, roughestCell, sectionOf } from '../fields/sections.js';
import { hasSeveralSlices } from '../fields/slices.js';
import { rangeOf } from '../fields/statistics.js';
import type { Draft } from './draft.js';
import { joinedAxes, keepsLattice } from './options.js';
import { grownEvent, growthOf, reachableWindow } from './reach.js';

/** The parts of an event that its trials run on. */
export interface Cuts {
  /** Its hottest slice and its sharpest, as boost-invariant events. */
  readonly planes: readonly Draft[];
  /** Its sections in x-z and y-z through the cell where it is sharpest along the beam. */
  readonly slabs: readonly Draft[];
}

/** An event with one slice is its own only cut. */
export function cutsOf(draft: Draft): Cuts {
  const { axes, peak, period, options } = draft;
  const [alongX, alongY, alongZ] = axes;
  if (!hasSeveralSlices(draft.event.lattice)) return { planes: [draft], slabs: [] };

  function cut(across: readonly Axis[], cell: number): Draft {
    const section = sectionOf(draft.event, across, cell);
    // Even on a fixed grid, errors along the beam are measured against the vacuum beyond the ends.
    const ends = keepsLattice(options) ? axesOf(section.lattice, joinedAxes(options)).slice(2) : [];
    const event = grownEvent(section, growthOf(section, ends, period));
    const own = {
      axes: axesOf(event.lattice, joinedAxes(options)),
      peak: rangeOf(energyOf(event)).peak,
    };
    const window = reachableWindow(own.axes, energyOf(event), own.peak, period, options.collisions);
    return { ...draft, ...own, event, window, isEven: staysEven(event) };
  }

  const energy = energyOf(draft.event);
  const hottest = energy.indexOf(peak);
  function sharpestAlong(along: readonly Axis[]): number {
    const { cell, size } = roughestCell(energy, along, CURVATURE);
    return size > 0 ? cell : hottest;
  }
  const plane = varying([alongX, alongY]);
  const slices = new Set([hottest, sharpestAlong(plane)].map((cell) => indexAlong(alongZ, cell)));
  const steepest = sharpestAlong([alongZ]);
  return {
    planes: [...slices].map((slice) => cut([alongZ], slice * alongZ.stride)),
    slabs: plane.length < 2 ? [cut([], 0)] : plane.map((axis) => cut([axis], steepest)),
  };
}
