import { callback, having, knownAs, numbers, OPTION } from '@ektlab/base/parse';
import { evolveOptions } from '@ektlab/evolution';
import { stateFileOptions } from '@ektlab/formats';
import type { Grid, GridNodes, MomentName } from '@ektlab/grids';
import {
  plasmaPhysicsOptions,
  solverOptions,
  type PlasmaPhysics,
  type Rates,
} from '@ektlab/kernels';
import { probeOptions, type Spectra } from '@ektlab/probes';
import { z } from 'zod';

const GRIDS = "a shape, such as [64] or [32, 25, 25], or a grid's `nodes`";
const grid = z.union([numbers('[64]'), having<GridNodes>('phiCount', GRIDS)]);

export const stateRequest = z.strictObject({
  /** The gluons' f as a formula. Give this or `input`. */
  formula: knownAs(z.string(), 'f', 'state').optional(),
  /** The f of one quark state as a formula. Without it, or a file's `f_q`, there are no quarks yet. */
  quarks: knownAs(z.string(), 'f_q', 'quarkF', 'quarkFormula').optional(),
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
  ...plasmaPhysicsOptions.shape,
  /** The 't Hooft coupling: the model's or the saved state's, or else 10. */
  lambda: knownAs(plasmaPhysicsOptions.shape.lambda, 'physics'),
  /** Flavours of massless quarks, from 0 to 6: the model's or the saved state's, or else 0. */
  nf: plasmaPhysicsOptions.shape.nf,
  ...solverOptions.pick({ events: true, seed: true, workers: true }).shape,
  /** An ensemble's folder, or a pretrained one's name, such as `closure`. Without it, the Monte Carlo solver. */
  model: knownAs(z.string(), 'ensemble').optional(),
  /** Uses the model outside its range too, with a warning. Otherwise that is refused. */
  extrapolate: z.boolean().optional(),
  ...probeOptions.shape,
  /** The Monte Carlo effort for photons and dileptons: 16384 unless given. More gives smaller errors. */
  probeSamples: z
    .int()
    .min(16)
    .max(2 ** 26)
    .optional(),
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

/** The moments that are reported, by name. Those of a species are per degree of freedom of it. */
export interface Reported<Value> {
  /** The gluons' moments, and the whole plasma's `quarkShare`, `temperature`, `wTilde` and `plOverE`. */
  readonly moments: Readonly<Record<string, Value>>;
  /** Jackknife errors, from a model of several members. */
  readonly errors?: Readonly<Record<string, Value>>;
  /** Half widths of the calibrated 95% bands, for the moments that have one. */
  readonly bands?: Readonly<Record<string, Value>>;
  /** The same three for the quarks, if the plasma has any. */
  readonly quarks?: Readonly<Record<string, Value>>;
  readonly quarkErrors?: Readonly<Record<string, Value>>;
  readonly quarkBands?: Readonly<Record<string, Value>>;
}

type Numbers = readonly number[];
type Photons<Value> = Omit<NonNullable<Spectra<Value>['photons']>, `v${string}`>;
type Dileptons<Value> = Omit<NonNullable<Spectra<Value>['dileptons']>, `v${string}`>;

/** What has been emitted so far, at each momentum or mass that was asked for. */
export interface ProbeYields<Value> {
  /** dN/(d²x d²p_T dy) at `pt` under expansion, or E dN/(d³x d³p) at `p` in a box. */
  readonly photons?: Photons<Value> & { readonly pt?: Numbers; readonly p?: Numbers };
  /** dN/(d²x M dM dy) under expansion, or dN/(d³x M dM) in a box. */
  readonly dileptons?: Dileptons<Value> & { readonly mass: Numbers };
}

/** The rates of an isotropic state, at each momentum or mass that was asked for. */
export interface ProbeRates {
  /** E dN/(d⁴x d³p). */
  readonly photons?: Omit<Photons<Numbers>, 'yield'> & Readonly<Record<'p' | 'rate', Numbers>>;
  /** dN/(d⁴x M dM). */
  readonly dileptons?: Readonly<
    Record<'mass' | 'rate' | 'error' | 'thermal' | 'thermalError', Numbers>
  >;
}

/** The state at one time: for a model of several members, their mean with the jackknife error. */
export interface SimulationFrame extends Reported<number>, ProbeYields<Numbers> {
  readonly t: number;
  readonly grid: Grid;
  /** The gluons' f, and then any quarks'. */
  readonly f: Float64Array;
  readonly fError?: Float64Array;
}

/** An evolution's moments at each time, and its frames, as `ektlab evolve` reports them. */
export interface Simulation extends Reported<Numbers>, ProbeYields<readonly Numbers[]> {
  readonly times: readonly number[];
  /** Wall time of the computation, without reading the state or the model. */
  readonly seconds: number;
  /** Set if the model evolves these moments alone. A frame's f then only stands in for the state. */
  readonly reducedTo?: readonly string[];
  readonly frames: readonly SimulationFrame[];
  readonly physics: PlasmaPhysics;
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

/** What both kernels do to one species, per degree of freedom of it. */
export interface SpeciesRates {
  readonly elastic: MomentRates;
  readonly inelastic: MomentRates;
}

/** Both kernels of one state, as `ektlab kernel` reports them. `elastic` and `inelastic` are the gluons'. */
export interface KernelEvaluation extends SpeciesRates, ProbeRates {
  readonly temperature: number;
  readonly debyeMass2: number;
  /** The quarks' asymptotic mass, squared, if the plasma has quarks. */
  readonly quarkMass2?: number;
  readonly tStar: number;
  readonly seconds: number;
  readonly quarks?: SpeciesRates;
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly rates: Rates;
  readonly physics: PlasmaPhysics;
  readonly warnings: readonly string[];
}
