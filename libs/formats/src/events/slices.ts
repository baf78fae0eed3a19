// Which of a file's slices in η make the event: all of them, or the one that was asked for.
import { InputError, rounded } from '@ektlab/base';
import { nearestSlice, type Lattice } from '@ektlab/transport';
import { chooseStep, placeText, type ReadOptions, type Step } from './event.js';

/** A file's slices. They are placed by the first one's η, or by the index at which η is 0. */
export type FileSlices = {
  readonly count: number;
  readonly own?: Step;
  readonly isBox?: boolean;
} & ({ readonly start: number } | { readonly zeroAt: number });

export interface TakenSlices {
  readonly first: number;
  readonly count: number;
  /** What the lattice gains. One slice is boost-invariant, and adds nothing. */
  readonly along?: Required<Pick<Lattice, 'nz' | 'dz' | 'z0'>>;
  /** For `Reading.slices`. */
  readonly words?: string;
}

function alone(first: number, place: number, { count, isBox }: FileSlices): TakenSlices {
  const words = isBox
    ? `the slice at z = ${placeText(place)} fm of ${count}, as uniform in z`
    : `the slice at η = ${placeText(place)} of ${count}, as boost-invariant`;
  return { first, count: 1, words };
}

export function takeSlices(
  source: string,
  plane: Lattice,
  slices: FileSlices,
  { etaStep, slice }: ReadOptions,
): TakenSlices {
  const { count, own } = slices;
  if (count === 1) return { first: 0, count };
  // The slice at 0 is found without knowing where the others are.
  const needsNoStep = slice === 0 && !own && 'zeroAt' in slices && Number.isInteger(slices.zeroAt);
  if (needsNoStep) return alone(slices.zeroAt, 0, slices);

  const { step: dz, from } = chooseStep(source, own, etaStep, {
    option: '--eta-step',
    unit: '',
    lack:
      `has ${count} slices in η of ${plane.nx} × ${plane.ny} cells, and does not say how far apart they are. ` +
      'Give that with --eta-step. If the event should be boost-invariant, the file is damaged',
  });
  const z0 = 'start' in slices ? slices.start : 0 - slices.zeroAt * dz;
  const along = { nz: count, dz, z0 };
  if (slice === undefined) return { first: 0, count, along, words: `from ${from}` };

  const first = nearestSlice({ ...plane, ...along }, slice);
  if (rounded(Math.abs((slice - z0) / dz - first), 4) <= 0.5) {
    return alone(first, z0 + first * dz, slices);
  }
  throw new InputError(
    `--slice is ${slice}, but the slices of ${source} lie at ${slices.isBox ? 'z' : 'η'} = ${placeText(z0)} to ` +
      `${placeText(z0 + (count - 1) * dz)}. Give a value in that range.`,
  );
}

/** An option for slices shows that the user takes the file for another, or that it was cut short. */
export function assertNoSliceOptions(source: string, options: ReadOptions): void {
  const { slice, etaStep, etaAxis } = options;
  const given = Object.entries({ '--slice': slice, '--eta-step': etaStep, '--eta-axis': etaAxis })
    .filter(([, value]) => value !== undefined)
    .map(([option]) => option);
  if (given.length === 0) return;
  throw new InputError(
    `${source} holds a boost-invariant event, with no slices in η. Leave out ${given.join(' and ')} ` +
      'or, if the file was cut short, copy it again.',
  );
}
