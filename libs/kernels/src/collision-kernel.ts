import { flavoursOf, type Grid, type Moments } from '@ektlab/grids';

/** How soft exchanges are screened: by isotropic hard thermal loops, or by a Debye-like mass. */
export const SCREENINGS = ['isoHTL', 'debye'] as const;
/** How soft exchanges are screened: 'isoHTL' or 'debye'. */
export type Screening = (typeof SCREENINGS)[number];

/** What is interpolated between nodes: ξ = ln(1/f ± 1), or f as in the paper. */
export const INTERPOLATIONS = ['entropic', 'linear'] as const;
/** What is interpolated between nodes: 'entropic' or 'linear'. */
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** What a collision kernel depends on, besides its grid. */
export interface Physics {
  /** The 't Hooft coupling. */
  readonly lambda: number;
  readonly screening: Screening;
  readonly interpolation: Interpolation;
}

/** The physics with the flavours of quarks. Gluons alone have no `nf`. */
export interface PlasmaPhysics extends Physics {
  readonly nf?: number;
}

/** What a kernel on `grid` reports, so that a call that is given it computes the same theory. */
export function physicsOn({ plasma }: Grid, physics: Physics): PlasmaPhysics {
  const nf = flavoursOf(plasma);
  return nf > 0 ? { ...physics, nf } : physics;
}

/** λ = 10, isoHTL screening and entropic interpolation. */
export const DEFAULT_PHYSICS: Physics = {
  lambda: 10,
  screening: 'isoHTL',
  interpolation: 'entropic',
};

/** The given physics, with defaults for what is absent or undefined. */
export function resolvePhysics({
  lambda = DEFAULT_PHYSICS.lambda,
  screening = DEFAULT_PHYSICS.screening,
  interpolation = DEFAULT_PHYSICS.interpolation,
}: Partial<Physics> = {}): Physics {
  return { lambda, screening, interpolation };
}

/** ∂f/∂t at each node. The paper's C has the opposite sign. */
export interface Rates {
  readonly elastic: Float64Array;
  readonly inelastic: Float64Array;
  /** If asked for: the solver's standard errors, or its quadrature errors on an isotropic grid. */
  readonly elasticError?: {
    readonly nodes: Float64Array;
    /** Of the whole plasma, as `moments` gives them. */
    readonly moments: Moments;
    /** Of each species, as `speciesMoments` gives them. */
    readonly speciesMoments: readonly Moments[];
  };
}

/** The x that solves (1 − step J) x = b. It has the energy of b, and is a new array. */
export type ImplicitSolve = (b: Float64Array) => Float64Array;

/** The options of one evaluation of a kernel. */
export interface EvaluationOptions {
  /** The state that f has evolved from. A kernel that turns states may keep to its axes. */
  readonly origin?: Float64Array;
  readonly errors?: boolean;
  /** Hears the fraction done, from a kernel whose evaluations can take long. */
  readonly onProgress?: (fraction: number) => void;
}

/** The map from a state to its rate of change: the Monte Carlo solver, or a surrogate. */
export interface CollisionKernel {
  readonly grid: Grid;
  readonly physics: PlasmaPhysics;
  /** Whether it takes an f that is slightly negative, so that an evolution need not lift it. */
  readonly negativeTail?: boolean;
  /** A pure function of `f` between two calls of `resample`. */
  evaluate(f: Float64Array, options?: EvaluationOptions): Promise<Rates>;
  /** Adapts the sampling to `f` and draws new scatterings. Steppers call it between steps only. */
  resample?(f: Float64Array): Promise<void>;
  /**
   * Factorises 1 − step J, for any approximation J to the stiff part of the Jacobian at `f`. The
   * result holds until the next call. With it, the stiff stepper needs far fewer evaluations.
   */
  linearize?(f: Float64Array, step: number): ImplicitSolve;
  /** Frees threads and native handles. */
  close(): Promise<void>;
}

/** A state with the solver's rates for it. */
export interface LabelledState {
  readonly f: Float64Array;
  readonly elastic: Float64Array;
  readonly inelastic: Float64Array;
}

/** A state at rest and unit temperature, with one kernel's ∂f/∂t in the precision it is stored in. */
export interface SettledState {
  readonly f: Float64Array;
  readonly rate: Float32Array;
}

/** Labelled states at unit temperature, read on demand so that they need not fit in memory. */
export interface LabelledStates {
  readonly grid: Grid;
  readonly physics: Physics;
  readonly count: number;
  /** Sets with one identity hold the same states, so what is derived from them can be kept. */
  readonly identity?: string;
  /** The states from `start` up to, but not including, `end`. */
  read(start: number, end: number): LabelledState[];
  /**
   * The same with one kernel's rates alone, which is quicker. The next call overwrites them.
   * Only a set whose states all lie in their oriented rest frames, at T = 1, may offer it.
   */
  readSettled?(start: number, end: number, kernel: 'elastic' | 'inelastic'): SettledState[];
}
