import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { flavoursOption } from '@ektlab/grids';
import { z as zod } from 'zod';
import { CHANNELS, hasQuarks, type Channel } from './channels.js';
import { solveSplittingEquation } from './splitting-equation.js';
import {
  MASS_RATIOS,
  tabulatedSolution,
  USUAL_MASS_RATIO,
  type Solution,
} from './splitting-table.js';

/** A parent of momentum p that splits into k and p − k, in a medium. */
export interface Splitting {
  /** 'g>gg' unless given. In 'q>gq' the gluon takes k. 'g>qq' is summed over the flavours. */
  readonly channel?: keyof typeof CHANNELS;
  readonly p: number;
  readonly k: number;
  readonly lambda: number;
  readonly debyeMass2: number;
  readonly tStar: number;
  /** The asymptotic mass, for a channel with quarks. */
  readonly quarkMass2?: number;
  /** The number of flavours, for 'g>qq'. */
  readonly nf?: number;
}

const channelOptions = zod.object({
  channel: zod.enum(Object.keys(CHANNELS) as (keyof typeof CHANNELS)[]).default('g>gg'),
  nf: flavoursOption.optional(),
});

/** dΓ/dk divided by λ²T*, for `opacity` = λT* over m_D². */
export function reducedSplittingRate(
  channel: Channel,
  nf: number,
  opacity: number,
  solution: Solution,
): (p: number, k: number) => number {
  return (p, k) => {
    const z = k / p;
    const emission = channel.splittingFunction(z, nf) * solution(opacity * k * (1 - z), z);
    return emission / (6 * Math.PI ** 2 * opacity * k * (p - k));
  };
}

/** dΓ/dk of one channel, from the full integral equation: solved afresh, or from the kernels' table. */
export function splittingRate(
  splitting: Splitting,
  method: 'solved' | 'tabulated' = 'solved',
): number {
  const { channel: name, nf } = parseOptions('splittingRate', channelOptions, splitting);
  const channel = CHANNELS[name];
  const { p, k, lambda, debyeMass2, tStar } = splitting;
  const quarkMass2 = hasQuarks(channel) ? splitting.quarkMass2 : USUAL_MASS_RATIO * debyeMass2;
  for (const [key, value] of Object.entries({ p, k, lambda, debyeMass2, tStar, quarkMass2 })) {
    if (!(value && value > 0 && value < Infinity)) {
      throw new InputError(`The splitting has ${key} = ${value}. Give a positive, finite number.`);
    }
  }
  if (k >= p) throw new InputError(`The splitting has k = ${k} and p = ${p}. Choose k < p.`);
  if (name === 'g>qq' && nf === undefined) {
    throw new InputError('The splitting g>qq has no nf. Give the number of flavours.');
  }

  const massRatio = Number(quarkMass2) / debyeMass2;
  const isTabulated = massRatio >= MASS_RATIOS.least && massRatio <= MASS_RATIOS.most;
  const solution: Solution =
    method === 'tabulated' && isTabulated
      ? tabulatedSolution(channel, massRatio)
      : (eta, z) => solveSplittingEquation(channel, eta, z, massRatio);
  const opacity = (lambda * tStar) / debyeMass2;
  return lambda ** 2 * tStar * reducedSplittingRate(channel, nf ?? 0, opacity, solution)(p, k);
}
