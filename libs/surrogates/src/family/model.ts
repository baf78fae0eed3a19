import { InputError } from '@ektlab/base';
import { flavoursOf, GLUON_PLASMA, type GridNodes } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import type { Network, NetworkSpec } from '@ektlab/networks';
import type { Neighbourhood } from '../state/neighbourhood.js';
import type { Ends, TrainingRange } from '../state/training-range.js';

/** The kernels that a network can stand in for. */
export const TARGETS = ['elastic', 'inelastic'] as const;
/** The kernel that a network learns. */
export type Target = (typeof TARGETS)[number];

/** The name of a family of surrogates, such as `structured`. */
export type FamilyName = string;

/** What a family fixes of its networks. A search chooses the rest. */
export type NetworkShape = Omit<NetworkSpec, 'hidden' | 'activation'>;

/** Factors that bring each of a network's inputs and targets to order one. */
export interface Scales {
  readonly input: readonly number[];
  readonly output: readonly number[];
}

/** The least and the greatest value of some quantities of a cell, by their names. */
export type CellRange = Readonly<Record<string, Ends>>;

type Couplings = readonly [least: number, greatest: number];

/** A network that has learned one kernel, with all that is needed to use it. */
export interface Model {
  readonly family: FamilyName;
  readonly target: Target;
  /** The grid of its training data, at T = 1. */
  readonly grid: GridNodes;
  /** Its λ is the one that the model is set to. */
  readonly physics: Physics;
  /** The least and the greatest λ, if it was trained on more than one. */
  readonly couplings?: Couplings;
  readonly range: TrainingRange;
  /** The states whose form is near that of its training data. */
  readonly neighbourhood?: Neighbourhood;
  /** The cells of events that validation has shown it to serve. Only its ensemble stores them. */
  readonly cells?: CellRange;
  readonly scales?: Scales;
  /** What else its family keeps, as JSON. */
  readonly details?: unknown;
  /** Numbers of its family's that are too many for JSON. An ensemble's file of them may hold more. */
  readonly attachment?: Float32Array;
  readonly network: Network;
}

/** One surrogate for the whole collision kernel. Without `inelastic`, that part is exact. */
export interface Member {
  readonly elastic: Model;
  readonly inelastic?: Model;
}

export function modelsOf({ elastic, inelastic }: Member): Model[] {
  return inelastic ? [elastic, inelastic] : [elastic];
}

/** The physics, with the number of flavours of quarks. */
export type Theory = Physics & { readonly nf: number };

/** A model, an ensemble or labelled states. Their plasma is in their grid. */
interface Domain extends Pick<Model, 'physics' | 'couplings'> {
  readonly grid: Pick<GridNodes, 'plasma'>;
}

export function theoryOf({ grid, physics }: Domain): Theory {
  return { ...physics, nf: flavoursOf(grid.plasma ?? GLUON_PLASMA) };
}

/** What the plasma holds, in words. */
export function describeContents({ nf }: Theory): string {
  return nf === 0 ? 'gluons' : `gluons and ${nf} flavour${nf === 1 ? '' : 's'} of quarks`;
}

/** As in "λ = 10" or "λ from 2 to 20". */
export function describeCouplings({ physics, couplings }: Domain): string {
  return couplings ? `λ from ${couplings[0]} to ${couplings[1]}` : `λ = ${physics.lambda}`;
}

export function servesCoupling({ physics, couplings }: Domain, lambda: number): boolean {
  const [least, greatest] = couplings ?? [physics.lambda, physics.lambda];
  return lambda >= least && lambda <= greatest;
}

/**
 * Refuses any part of `asked` that a model was not trained on. `command` is the one that trained
 * it, if that is known.
 */
export function assertServes(domain: Domain, asked: Partial<Theory>, command?: string): void {
  const own = theoryOf(domain);
  for (const key of ['nf', 'lambda', 'screening', 'interpolation'] as const) {
    const value = asked[key];
    const isCoupling = key === 'lambda';
    if (value === undefined || value === own[key]) continue;
    if (isCoupling && servesCoupling(domain, Number(value))) continue;
    const trained = isCoupling ? describeCouplings(domain) : `${key} = ${own[key]}`;
    const keep = isCoupling && domain.couplings ? 'Give a λ in that range' : `Keep its ${key}`;
    throw new InputError(
      `The model was trained with ${trained}, not ${value}. ${keep}, use the solver, or ` +
        `${trainingRemedy(key, value, command)}.`,
    );
  }
}

/** How to make a model for other physics, from the command that made this one. */
export function trainingRemedy(key: keyof Theory, value: unknown, command?: string): string {
  return command
    ? `train a model with \`${command} --set name=my-model --set physics.${key}=${value}\``
    : `train a model with physics.${key} set to ${value}`;
}

/** The model set to another λ of those that it was trained on. */
export function atCoupling<Own extends Domain>(model: Own, lambda = model.physics.lambda): Own {
  assertServes(model, { lambda });
  return { ...model, physics: { ...model.physics, lambda } };
}
