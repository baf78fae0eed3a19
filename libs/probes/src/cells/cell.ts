import { GLUON, type Plasma } from '@ektlab/grids';
import { mediumOfSums, type Medium } from '@ektlab/kernels';
import type { Flow } from '@ektlab/transport';
import type { Direction } from './directions.js';

/** The places of the species in a plasma. */
export const [GLUONS, QUARKS] = [0, 1];

/** Rising momenta or masses that are so close that one sample, rescaled, serves them all. */
export interface Band {
  readonly sizes: Float64Array;
  readonly logs: Float64Array;
}

/** One cell, with f at any momentum in the laboratory. */
export interface Cell {
  flow: Flow;
  /** That of its rest frame. */
  medium: Medium;
  /** Chooses a species, and a direction after so many quarter turns about the beam. */
  aim(species: number, direction: Direction, turns: number): void;
  /** Sets `to` to f there, at `ratio` times each of the band's sizes. */
  read(ratio: number, band: Band, to: Float64Array): void;
}

/** Makes cells of the values on rays. */
export interface Content {
  /** ∫ pⁿ f dp over its `units`, as [species][n − 2][ray]. It lasts until the next call. */
  moments(values: ArrayLike<number>): ArrayLike<number>;
  readonly units: readonly number[];
  /** A cell that can be loaded again and again. */
  createCell(): Cell & { load(values: ArrayLike<number>, flow: Flow): void };
}

/** p·u/p, for a direction after so many quarter turns about the beam. */
export function dopplerOf({ ut, ux, uy, uz }: Flow, { x, y, z }: Direction, turns: number): number {
  const across = turns & 1 ? uy * x - ux * y : ux * x + uy * y;
  return ut - uz * z - (turns & 2 ? -across : across);
}

/** For each species, the means over the sphere of ∫ p f dp and of ∫ p (p·u) f (1 ± f) dp. */
export type MediumIntegrals = readonly (readonly [soft: number, scattering: number])[];

export function mediumFrom(plasma: Plasma, integrals: MediumIntegrals, lambda: number): Medium {
  const sums = { screeners: 0, scatterers: 0, dressers: 0 };
  plasma.species.forEach(({ degeneracy, casimir = 0 }, species) => {
    const charge = (degeneracy * casimir) / (GLUON.degeneracy * GLUON.casimir);
    const [soft, scattering] = integrals[species];
    sums.screeners += (charge * soft) / (2 * Math.PI ** 2);
    sums.scatterers += (charge * scattering) / (2 * Math.PI ** 2);
    sums.dressers += soft / (2 * Math.PI ** 2);
  });
  return mediumOfSums(sums, lambda);
}

export const AT_REST: Flow = { e: 0, ut: 1, ux: 0, uy: 0, uz: 0, hasRestFrame: true };
export const NO_MEDIUM: Medium = { debyeMass2: 0, quarkMass2: 0, tStar: 0 };
