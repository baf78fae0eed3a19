import { callback, having, knownAs, numbers, OPTION } from '@ektlab/base/parse';
import { evolveOptions } from '@ektlab/evolution';
import { stateFileOptions } from '@ektlab/formats';
import type { Grid, GridNodes, MomentName } from '@ektlab/grids';
import { physicsOptions, solverOptions, type Physics, type Rates } from '@ektlab/kernels';
import { z } from 'zod';

const GRIDS = "a shape, such as [64] or [32, 25, 25], or a grid's `nodes`";
const grid = z.union([numbers('[64]'), having<GridNodes>('phiCount', GRIDS)]);

export const stateRequest = z.strictObject({
  /** f as a formula. Give this or `input`. */
  formula: knownAs(z.string(), 'f', 'state').optional(),
  /** The path of a table or an HDF5 file. */
  input: knownAs(z.string(), 'file', 'path').optional(),
  /** Which time to take from a file that holds several. */
  inputTime: stateFileOptions.shape.time,
  /** Where a file has p, the angles and f: in order, as `'p,_,f'`, or picked, as `'p=1,f=gluons'`. */
  columns: stateFileOptions.shape.columns,
  /** A shape, `[N]`, `[NP, NC]` or `[NP, NC, NF]`, or the very nodes. */
  grid: knownAs(grid, 'shape').optional(),
  pmin: z.number().optional(),
  pmax: z.number().optional(),
  ...physicsOptions.shape,
  /** The 't Hooft coupling: the model's or the saved state's, or else 10. */
  lambda: knownAs(physicsOptions.shape.lambda, 'physics'),
  ...solverOptions.pick({ events: true, seed: true, workers: true }).shape,
  /** An ensemble's folder, or a pretrained one's name, such as `closure`. Without it, the Monte Carlo solver. */
  model: knownAs(z.string(), 'ensemble').optional(),
  /** Uses the model outside its range too, with a warning. Otherwise that is refused. */
  extrapolate: z.boolean().optional(),
});

/** A state, the grid to put it on and the kernel to apply. What is left out takes its default. */
export type StateRequest = z.input<typeof stateRequest>;

export const simulationRequest = stateRequest.extend({
  ...evolveOptions.pick({ times: true, expansion: true, collisions: true }).shape,
  /** Moments M_nlm to add, each as its digits, such as '220'. */
  moments: z.array(z.string("Give its digits as text, such as '220'")).readonly().optional(),
});

/** A state and its times, as `ektlab evolve` takes them. */
export type SimulationRequest = z.input<typeof simulationRequest>;

/** What decides the grid: a state and, if it is to be evolved, how. */
export type PlacementRequest = StateRequest & Partial<SimulationRequest>;

/** The state at one time: for a model of several members, their mean with the jackknife error. */
export interface SimulationFrame {
  readonly t: number;
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly fError?: Float64Array;
  readonly moments: Readonly<Record<string, number>>;
  readonly errors?: Readonly<Record<string, number>>;
  /** Half widths of the calibrated 95% bands, for the moments that have one. */
  readonly bands?: Readonly<Record<string, number>>;
}

/** For each moment, its value at each time. */
export type MomentSeries = Readonly<Record<string, readonly number[]>>;

/** An evolution's moments, errors and frames, as `ektlab evolve` reports them. */
export interface Simulation {
  readonly times: readonly number[];
  /** Wall time of the computation, without reading the state or the model. */
  readonly seconds: number;
  readonly moments: MomentSeries;
  readonly errors?: MomentSeries;
  readonly bands?: MomentSeries;
  /** Set if the model evolves these moments alone. A frame's f then only stands in for the state. */
  readonly reducedTo?: readonly string[];
  readonly frames: readonly SimulationFrame[];
  readonly physics: Physics;
  readonly warnings: readonly string[];
}

type Prepared = Pick<Simulation, 'physics' | 'reducedTo'> & { grid: Grid };

export const simulationOptions = z.strictObject({
  /** Called once the request has been checked, before the long work. */
  onStart: callback<(prepared: Prepared) => void>().optional(),
  /** Hears the fraction done, from 0 to 1, and the time reached. */
  onProgress: callback<(fraction: number, t: number) => void>().optional(),
  onFrame: callback<(frame: SimulationFrame) => void>().optional(),
  /** Hears each of the result's `warnings` as it arises, most of them before the long work. */
  onWarning: callback<(warning: string) => void>().optional(),
  signal: OPTION.signal.optional(),
});

/** The listeners of `simulate`, and its signal to stop. */
export type SimulationOptions = z.input<typeof simulationOptions>;

/** d⟨φ⟩/dt of each moment, with its standard error, which for a model of one member is NaN. */
export type MomentRates = Readonly<Record<MomentName, { value: number; error: number }>>;

/** Both kernels of one state, as `ektlab kernel` reports them. */
export interface KernelEvaluation {
  readonly temperature: number;
  readonly debyeMass2: number;
  readonly tStar: number;
  readonly seconds: number;
  readonly elastic: MomentRates;
  readonly inelastic: MomentRates;
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly rates: Rates;
  readonly physics: Physics;
  readonly warnings: readonly string[];
}
