import type { Lattice } from '../fields/lattice.js';
import type { FieldObservables } from '../fields/observables.js';
import type { EventFrame } from '../hydro/hand-over.js';
import type { TransportPlan } from '../plan/plan.js';

export interface Observables extends FieldObservables {
  /** |∫ e^{inφ} dE_T| over ∫ dE_T, with φ the azimuth of the momentum, for n = 2. */
  readonly v2: number;
  /** The same for n = 3. */
  readonly v3: number;
  /** The energy lost along the beam since the first time: by work, and by flow to other slices. */
  readonly work: number;
  /** The energy that has left through the edges of the plane. */
  readonly escaped: number;
  /** energy + work + escaped, less the first energy, over the largest first energy of any slice. */
  readonly imbalance: number;
  /** The largest share of the energy, in any step since the time before, outside the model's range. */
  readonly outsideValidity: number;
}

/** For each observable of a slice, its value in every slice of the lattice. */
export type Profiles = Readonly<Record<string, readonly number[]>>;

/** The whole event's conserved quantities, in GeV. */
export interface Laboratory {
  /** ∫ τ (T^ττ cosh η + T^τz sinh η) d²x dη on the lattice, or ∫ T^tt d³x in a box. */
  readonly energy: number;
  /** P_z: the same with cosh and sinh exchanged, or ∫ T^tz d³x. */
  readonly momentum: number;
  /** What has left the lattice of each. */
  readonly escapedEnergy: number;
  readonly escapedMomentum: number;
  /** The change of each since the first time, with what has left, over the first energy. */
  readonly energyImbalance: number;
  readonly momentumImbalance: number;
}

/** The azimuths Ψ_n towards which v₂ and v₃ point. An event that is too symmetric for one lacks it. */
export type Planes = Readonly<Partial<Record<'psi2' | 'psi3', number>>>;

export interface TransportFrame extends EventFrame {
  readonly outside: Float64Array;
  /** Those of the slice of `observables`. */
  readonly planes: Planes;
  /** On slices, those of the slice nearest to η = 0. */
  readonly observables: Observables;
  /** Left out if the lattice has no slices. */
  readonly profiles?: Profiles;
  /** Left out unless it has several. */
  readonly laboratory?: Laboratory;
}

/** What a positive distribution could not match of a whole tensor. Each is a share of ∫ T^ττ. */
export interface StartMismatch {
  /** ∫ |δT^ττ|, from cells where it was negative. */
  readonly energy: number;
  /** ∫ |δT^τi|, from cells where it was lightlike or nearly so. */
  readonly momentum: number;
  /** ∫ √(δT^ij δT^ij), the longitudinal pressure included. */
  readonly stress: number;
}

export interface TransportResult {
  /** That of the event, or a larger one around it. */
  readonly lattice: Lattice;
  /** One for each of the times. */
  readonly frames: readonly TransportFrame[];
  readonly plan: TransportPlan;
  /** Of what happened in the run. The plan has those that were known before. */
  readonly warnings: readonly string[];
  /** For an event that was given as a whole tensor. */
  readonly mismatch?: StartMismatch;
}
