import { InputError } from '@ektlab/base';
import { callback, parseOptions } from '@ektlab/base/parse';
import { stateArgument } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { z } from 'zod';
import type { Frame } from './dynamics.js';
import { evolveAlong, type Company } from './evolve.js';
import { jackknifeAtNodes } from './jackknife.js';
import { evolveOptions, kernelArgument } from './options.js';

/** The mean of the members' states at one time. */
export interface EnsembleFrame extends Frame {
  /** The jackknife error of `f`. */
  readonly error: Float64Array;
}

/** Each member's evolution, and their mean with its error. */
export interface EnsembleEvolution {
  /** The frames of each member. At one time they all have the same grid. */
  readonly members: Frame[][];
  readonly frames: EnsembleFrame[];
}

const ensembleArguments = z.object({
  members: z.array(kernelArgument, 'Give a list of kernels, one for each member'),
  f0: stateArgument,
});

const ensembleOptions = evolveOptions.extend({
  /** Called after every step, with the mean of the times that the members have reached. */
  onProgress: evolveOptions.shape.onProgress,
  /** Called when all members have reached a time, with their mean and their own frames. */
  onFrame: callback<(frame: EnsembleFrame, members: Frame[]) => void>().optional(),
});

/** The options of `evolveEnsemble`. */
export type EnsembleOptions = z.input<typeof ensembleOptions>;

/** `evolveEnsemble`, with other processes to take some of the members, and watches on them. */
export async function evolveAssisted(
  members: readonly CollisionKernel[],
  f0: Float64Array,
  options: EnsembleOptions,
  company?: Company,
): Promise<EnsembleEvolution> {
  if (members.length === 0)
    throw new InputError('The ensemble is empty. Give at least one kernel.');
  const nodesOf = (kernel: CollisionKernel): string => JSON.stringify(kernel.grid.nodes);
  const offGrid = members.findIndex((member) => nodesOf(member) !== nodesOf(members[0]));
  if (offGrid >= 0) {
    throw new InputError(
      `Member ${offGrid + 1} has another grid than member 1. Give all the same.`,
    );
  }

  const evolution: EnsembleEvolution = { members: members.map(() => []), frames: [] };
  function keep(frames: Frame[]): void {
    frames.forEach((frame, member) => evolution.members[member].push(frame));
    const { mean, error } = jackknifeAtNodes(frames.map(({ f }) => f));
    const frame = { ...frames[0], f: mean, error };
    evolution.frames.push(frame);
    options.onFrame?.(frame, frames);
  }
  await evolveAlong(members, f0, options, keep, company);
  return evolution;
}

/** Evolves `f0` with each member on its own, and takes the mean at each time. */
export async function evolveEnsemble(
  members: readonly CollisionKernel[],
  f0: Float64Array,
  options: EnsembleOptions,
): Promise<EnsembleEvolution> {
  parseOptions('evolveEnsemble', ensembleArguments, { members, f0 });
  return evolveAssisted(members, f0, parseOptions('evolveEnsemble', ensembleOptions, options));
}
