/** "Try a state": what the page asks for, and the lines of JSON that it gets back. */
import type { Probe } from './spectra.js';

export const SIMULATION_LIMITS = {
  formulaLength: 2000,
  /** The end time, in the inverse of the formula's unit of momentum. */
  end: 1000,
  /** The momenta of photons, and the masses of dileptons. */
  sizes: 20,
  seconds: 300,
  atOnce: 2,
};

export const OFFERED_ENSEMBLES = [
  'isotropic',
  'isotropic-qcd',
  'anisotropic',
  'closure',
  'closure-qcd',
  'paper-isotropic',
  'paper-anisotropic',
] as const;

/** Those of them whose plasma has quarks. */
export const ENSEMBLES_WITH_QUARKS: readonly string[] = ['isotropic-qcd', 'closure-qcd'];

/** The body of a POST to `api/simulations`. Closing the connection cancels the work. */
export interface SimulationOrder {
  readonly formula: string;
  /** The f of one quark state, for an ensemble that has quarks. Without it, there are none at first. */
  readonly quarks?: string;
  /** The name of a pretrained ensemble, or the id of an experiment. */
  readonly ensemble: (typeof OFFERED_ENSEMBLES)[number] | number;
  /** For an ensemble that serves a range of couplings. Its own unless given. */
  readonly lambda?: number;
  readonly end: number;
  /** Bjorken expansion, from τ = 1. */
  readonly expansion: boolean;
  /** Uses the ensemble outside its range too. */
  readonly extrapolate?: boolean;
  /** The momenta and the masses at which to count them, for an ensemble that has quarks. */
  readonly photons?: readonly number[];
  readonly dileptons?: readonly number[];
}

export type Side = 'ensemble' | 'solver';

type Moments = Readonly<Record<string, number>>;

/** One species at one time. */
export interface SpeciesFrame {
  readonly t: number;
  readonly p: readonly number[];
  /** f and its jackknife error, averaged over directions. */
  readonly f: readonly number[];
  readonly fError?: readonly number[];
  readonly moments: Moments;
  readonly errors?: Moments;
  readonly bands?: Moments;
}

/** What has been emitted so far, at each momentum or mass of the order. */
export type SimulatedSpectrum = Readonly<Record<'yield' | 'error' | 'thermal', readonly number[]>>;

/** The gluons, whose moments include those of the whole plasma, and any quarks and probes. */
export interface SimulatedFrame
  extends SpeciesFrame, Readonly<Partial<Record<Probe, SimulatedSpectrum>>> {
  readonly quarks?: SpeciesFrame;
}

export interface SimulationSetup {
  readonly times: readonly number[];
  readonly lambda: number;
  readonly nf: number;
  /** The grid's nodes in p, cos θ and φ. */
  readonly shape: readonly number[];
  readonly isotropic: boolean;
  /** The ensemble evolves moments alone, so its frames hold no f. */
  readonly reduced: boolean;
}

export type SimulationEvent =
  | ({ readonly kind: 'started' } & SimulationSetup)
  | { readonly kind: 'progress'; readonly side: Side; readonly fraction: number }
  | { readonly kind: 'frame'; readonly side: Side; readonly frame: SimulatedFrame }
  | { readonly kind: 'finished'; readonly side: Side; readonly seconds: number }
  | { readonly kind: 'warning' | 'failed'; readonly message: string };
