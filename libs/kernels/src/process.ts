// The solver's rate is a sum over processes. This is all that it knows of one.
import { assertTakes, type Grid, type PlasmaDistribution } from '@ektlab/grids';
import type { EvaluationOptions, ImplicitSolve, Physics } from './collision-kernel.js';

/** What a process is opened for. */
export interface ProcessSetting {
  readonly grid: Grid;
  readonly physics: Physics;
  /** In one evaluation, mirror images included. The default depends on the grid and on `purpose`. */
  readonly scatterings?: number;
  readonly seed: number;
  readonly workers: number;
  /** An evolution averages over its steps, and so needs fewer scatterings, and only rough errors. */
  readonly purpose: 'rates' | 'evolution';
}

interface ProcessRate {
  /** ∂f/∂t of the whole state, in a new array. */
  readonly values: Float64Array;
  /** From an elastic process, if errors are asked for: rates whose sum in quadrature is its error. */
  readonly deviations?: readonly Float64Array[];
}

/** A process on one grid. Its methods mean what a `CollisionKernel`'s do. */
export interface OpenProcess {
  rate(f: Float64Array, options?: EvaluationOptions): Promise<ProcessRate>;
  resample?(f: Float64Array): Promise<void>;
  linearize?(f: Float64Array, step: number): ImplicitSolve;
  close?(): Promise<void>;
}

/** What a process is opened for when it serves many small states, as the cells of a transport run. */
export interface CellSetting {
  /** A 3D grid whose nodes in cos θ are symmetric and include 0, in a unit near the temperature. */
  readonly grid: Grid;
  /** Whether the states are even in p_z. Then they hold only the nodes with cos θ ≥ 0. */
  readonly isEven: boolean;
  readonly physics: Physics;
  /** In one evaluation, mirror images included. */
  readonly scatterings: number;
  /** The state that the sampling is fitted to, once. It is even in p_z. */
  readonly typical: PlasmaDistribution;
}

/** A process for such states. It runs in the calling thread. */
export interface CellProcess {
  /** ∂f/∂t in a new array, with the scatterings of this seed. */
  withSeed(seed: number): (f: Float64Array) => Float64Array;
  /** Factorises 1 − step × pace × J, with a pace for each ray. */
  linearize?(f: Float64Array, step: number, paces: Float64Array): ImplicitSolve;
}

export interface Process {
  /** What messages call it, at the start of a sentence. */
  readonly name: string;
  /** Which of a kernel's two rates it adds to. */
  readonly kind: 'elastic' | 'inelastic';
  /** The names of the species that it takes. */
  readonly species: readonly string[];
  open(setting: ProcessSetting): OpenProcess;
  /** `held` is the grid that the states lie on. */
  openCells(setting: CellSetting, held: Grid): Promise<CellProcess>;
}

/** To leave out a process, or a species, would give a wrong rate that looks right. */
export function assertServes(processes: readonly Process[], { plasma }: Grid): void {
  for (const { name, species } of processes) assertTakes(name, species, plasma);
}

export function addTo(sum: Float64Array, values: Float64Array, factor = 1): Float64Array {
  for (let at = 0; at < sum.length; at++) sum[at] += factor * values[at];
  return sum;
}

/** Π (1 − step Jᵢ) stands in for 1 − step Σ Jᵢ, since the steppers need only an approximation. */
export function inTurn(solves: readonly ImplicitSolve[]): ImplicitSolve {
  return (b) => solves.reduce((x, solve) => solve(x), b);
}
