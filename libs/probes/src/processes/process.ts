import { flavoursOf, type Plasma } from '@ektlab/grids';
import type { Band, Cell } from '../cells/cell.js';
import type { PolarDensity } from '../sampling/polar-density.js';

export const ALPHA = 1 / 137;

/** Of u, d, s, c, b and t. */
const SQUARED_CHARGES = [4 / 9, 1 / 9, 1 / 9, 4 / 9, 1 / 9, 4 / 9];

/** ΣQ². */
export function squaredCharges(plasma: Plasma): number {
  return SQUARED_CHARGES.slice(0, flavoursOf(plasma)).reduce((sum, each) => sum + each, 0);
}

/** What is known of a place before its cell is read. */
export interface Guide {
  /** The middle of the band over the plasma's scale of momentum. */
  hardness: number;
  /** About m_q² over the square of that scale. */
  mass2: number;
  /** For the particles of the plasma, and for one that hands its direction to a photon. */
  readonly particles: PolarDensity;
  readonly photons: PolarDensity;
}

/** A probe's four-momentum in any unit, and P₂ of its quarks' angle to the beam if it is a pair. */
interface Probe {
  t: number;
  x: number;
  y: number;
  z: number;
  quadrupole: number;
}

/**
 * A way to make a probe. A sample fixes all directions and all ratios of momenta, so it can be
 * scaled to each size of a band, and turned about the beam.
 */
export interface Process {
  /** That of the last sample. */
  readonly probe: Probe;
  /** Makes a sample of up to seven numbers between 0 and 1. */
  draw(point: Float64Array, guide: Guide): void;
  /** Sets `to` to the last sample's estimate of the cell's rate at each size, after so many quarter turns. */
  weigh(cell: Cell, turns: number, to: Float64Array): void;
}

/** An array for each size of the band. */
export function roomFor({ sizes }: Band): Float64Array {
  return new Float64Array(sizes.length);
}
