import type { Grid, GridNodes, MomentName } from '@ektlab/grids';
import type { Physics, Rates } from '@ektlab/kernels';

/** A state, the grid to put it on and the kernel to apply. What is left out takes its default. */
export interface StateRequest extends Partial<Physics> {
  /** f as a formula. Give this or `input`. */
  readonly formula?: string;
  /** The path of a table or an HDF5 file. */
  readonly input?: string;
  /** Which time to take from a file that holds several. */
  readonly inputTime?: number;
  /** Where a file has p, the angles and f: in order, as `'p,_,f'`, or picked, as `'p=1,f=gluons'`. */
  readonly columns?: string | readonly string[];
  /** A shape, `[N]`, `[NP, NC]` or `[NP, NC, NF]`, or the very nodes. */
  readonly grid?: readonly number[] | GridNodes;
  readonly pmin?: number;
  readonly pmax?: number;
  readonly events?: number;
  readonly seed?: number;
  readonly workers?: number;
  /** An ensemble's folder, or a pretrained one's name, such as `closure`. Without it, the Monte Carlo solver. */
  readonly model?: string;
  /** Uses the model outside its range too, with a warning. Otherwise that is refused. */
  readonly extrapolate?: boolean;
}

/** A state and its times, as `ektlab evolve` takes them. */
export interface SimulationRequest extends StateRequest {
  /** Rising. The state is that at t = 0 or, with expansion, at the first of these. */
  readonly times: readonly number[];
  /** Moments M_nlm to add, each as its digits, such as '220'. */
  readonly moments?: readonly string[];
  readonly expansion?: 'bjorken';
  /** True unless given. */
  readonly collisions?: boolean;
}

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

/** The listeners of `simulate`, and its signal to stop. */
export interface SimulationOptions {
  /** Called once the request has been checked, before the long work. */
  readonly onStart?: (prepared: Pick<Simulation, 'physics' | 'reducedTo'> & { grid: Grid }) => void;
  /** `fraction` runs from 0 to 1, and `t` is the time reached. */
  readonly onProgress?: (fraction: number, t: number) => void;
  readonly onFrame?: (frame: SimulationFrame) => void;
  /** Hears each of the result's `warnings` as it arises, most of them before the long work. */
  readonly onWarning?: (warning: string) => void;
  readonly signal?: AbortSignal;
}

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
