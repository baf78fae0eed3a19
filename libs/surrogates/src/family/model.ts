import { InputError } from '@ektlab/base';
import { flavoursOf, GLUON_PLASMA, type GridNodes } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import type { Network, NetworkSpec } from '@ektlab/networks';
import type { Neighbourhood } from '../state/neighbourhood.js';
import type { TrainingRange } from '../state/training-range.js';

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

/** A network that has learned one kernel, with all that is needed to use it. */
export interface Model {
  readonly family: FamilyName;
  readonly target: Target;
  /** The grid of its training data, at T = 1. */
  readonly grid: GridNodes;
  readonly physics: Physics;
  readonly range: TrainingRange;
  /** The states whose form is near that of its training data. */
  readonly neighbourhood?: Neighbourhood;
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

/** That of a model, an ensemble or labelled states. Their plasma is in their grid. */
export function theoryOf({
  grid,
  physics,
}: {
  grid: Pick<GridNodes, 'plasma'>;
  physics: Physics;
}): Theory {
  return { ...physics, nf: flavoursOf(grid.plasma ?? GLUON_PLASMA) };
}

/** What the plasma holds, in words. */
export function describeContents({ nf }: Theory): string {
  return nf === 0 ? 'gluons' : `gluons and ${nf} flavour${nf === 1 ? '' : 's'} of quarks`;
}

/** A network knows one theory: refuses any part of `asked` that differs from the model's `own`. */
export function assertSameTheory(own: Theory, asked: Partial<Theory>): void {
  for (const key of ['nf', 'lambda', 'screening', 'interpolation'] as const) {
    if (asked[key] !== undefined && asked[key] !== own[key]) {
      throw new InputError(
        `The model was trained with ${key.replace('lambda', 'λ')} = ${own[key]}, not ${asked[key]}. Keep its ` +
          `${key}, use the solver, or train a model with physics.${key} set to ${asked[key]}.`,
      );
    }
  }
}
