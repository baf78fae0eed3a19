// The moments of a homogeneous plasma that the closure holds, from its rays or from f on a grid.
import { dot } from '@ektlab/base';
import { degeneracyOf, moments, quarkShare, speciesMoments } from '@ektlab/grids';
import type { Grid, Plasma } from '@ektlab/grids';
import { sum } from 'd3-array';
import type { Cell } from '../cell/cell.js';
import { POWERS } from '../cell/channels.js';

export const CLOSURE_MOMENTS = ['number', 'energy', 'p2', 'pxx', 'pyy', 'pzz'] as const;
type MomentName = (typeof CLOSURE_MOMENTS)[number];
export type HeldMoments = Record<MomentName, number>;

/** Those of the whole plasma, per degree of freedom. The rest is there only if it has quarks. */
export interface ClosureMoments extends HeldMoments {
  readonly quarkShare?: number;
  /** Each species' own, per degree of freedom of that species. */
  readonly species?: readonly HeldMoments[];
}

function heldBy(valueOf: (name: MomentName) => number): HeldMoments {
  return Object.fromEntries(CLOSURE_MOMENTS.map((name) => [name, valueOf(name)])) as HeldMoments;
}

export function closureMomentsOn(grid: Grid, f: Float64Array): ClosureMoments {
  const [whole, ...species] = [moments(grid, f), ...speciesMoments(grid, f)].map((all) =>
    heldBy((name) => all[name]),
  );
  return species.length > 1 ? { ...whole, quarkShare: quarkShare(grid, f), species } : whole;
}

/** One species' part of a cell. */
function partOf({ rays, moments: values }: Cell, species: number): Float32Array[] {
  const count = rays.share.length;
  return POWERS.map((_, n) =>
    values.subarray((species * POWERS.length + n) * count).subarray(0, count),
  );
}

function momentsOfSpecies(cell: Cell, species: number, units: readonly number[]): HeldMoments {
  const { x, y, z, share } = cell.rays;
  const part = partOf(cell, species);
  const own = units.slice(species * POWERS.length);
  const [number, energy, p2] = part.map((values, n) => dot(share, values) * own[n]);
  let [pzz, elliptic] = [0, 0];
  for (let ray = 0; ray < share.length; ray++) {
    const onRay = share[ray] * part[1][ray] * own[1];
    pzz += onRay * z[ray] ** 2;
    elliptic += onRay * (x[ray] ** 2 - y[ray] ** 2);
  }
  const [pxx, pyy] = [elliptic, -elliptic].map((each) => (energy - pzz + each) / 2);
  return { number, energy, p2, pxx, pyy, pzz };
}

/** `units` take the mean of each channel to ⟨1⟩, ⟨p⟩ or ⟨p²⟩ of its species. */
export function momentsOfCell(
  plasma: Plasma,
  cell: Cell,
  units: readonly number[],
): ClosureMoments {
  const species = plasma.species.map((_, at) => momentsOfSpecies(cell, at, units));
  if (species.length === 1) return species[0];
  const shares = plasma.species.map(({ degeneracy }) => degeneracy / degeneracyOf(plasma));
  const whole = heldBy((name) => sum(species, (own, at) => shares[at] * own[name]));
  return { ...whole, quarkShare: (shares[1] * species[1].energy) / whole.energy, species };
}

/** T^tx, T^ty and T^tz of one species over its energy. */
export function fluxOf(cell: Cell, species: number): number[] {
  const { x, y, z, share } = cell.rays;
  const energies = Array.from(partOf(cell, species)[1], (energy, ray) => energy * share[ray]);
  const [alongX, alongY, alongZ] = [x, y, z].map((along) => dot(energies, along) / sum(energies));
  return [alongX, alongY, z[z.length - 1] < 0 ? alongZ : 0];
}
