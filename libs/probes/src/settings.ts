import { InputError } from '@ektlab/base';
import { knownAs, numbers } from '@ektlab/base/parse';
import { flavoursOf, type Plasma } from '@ektlab/grids';
import { z } from 'zod';

const MOST_SIZES = 200;

function sizes(example: string): ReturnType<typeof numbers> {
  return numbers(example).refine(
    (list) => list.length >= 1 && list.length <= MOST_SIZES && list.every((size) => size > 0),
    `Give 1 to ${MOST_SIZES} positive numbers, such as ${example}`,
  );
}

export const probeOptions = z.strictObject({
  /** The momenta at which to give photons: p_T under expansion, and otherwise p. It needs quarks. */
  photons: knownAs(sizes('0.5, 1, 2'), 'pt').optional(),
  /** The masses at which to give dileptons. It needs quarks. */
  dileptons: knownAs(sizes('1, 2, 3'), 'masses').optional(),
});

type ProbeRequest = z.input<typeof probeOptions>;

/** Refuses probes of a plasma that has no charges. */
export function assertProbesPossible({ photons, dileptons }: ProbeRequest, plasma: Plasma): void {
  if (!(photons || dileptons) || flavoursOf(plasma) > 0) return;
  throw new InputError(
    `${photons ? 'Photons' : 'Dileptons'} come from quarks, and this plasma has gluons alone. Add flavours with --nf, such as --nf 3.`,
  );
}

/** What to count, as plain data. */
export interface ProbeSettings extends ProbeRequest {
  readonly plasma: Plasma;
  readonly lambda: number;
  readonly seed: number;
  /** Photons as dN/d²p_T, summed over their rapidity, or as E dN/d³p. Both are means over the angles left. */
  readonly measure: 'transverse' | 'total';
  /** Whether to find v₂ and v₃. The rays must then have a multiple of four azimuths. */
  readonly harmonics?: boolean;
  /** The effort. Errors fall as its square root, or faster. */
  readonly samples?: number;
}

/** It gives the yields of an event to about 1%. */
export const DEFAULT_SAMPLES = 2048;
