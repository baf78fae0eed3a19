// How the numbers of TRENTo-3D lie, and how large its cells are. Its files seldom say either, but
// `mult` is the integral of the middle slice, and the step that was typed had few digits.
import { InputError, rounded } from '@ektlab/base';
import { extent } from 'd3-array';
import { chooseStep, type ReadOptions, type Step } from './event.js';

export interface Layout {
  /** Cells along x. */
  readonly size: number;
  /** Cells along y, if they need not be as many. */
  readonly rows?: number;
  readonly slices: number;
  /** [η][y][x] or [y][x][η]. */
  readonly etaAxis: NonNullable<ReadOptions['etaAxis']>;
}

/** An event's numbers, in the file's order, and what the file says of them. */
export interface TrentoBlock {
  readonly source: string;
  /** Follows `source` and "has" in messages. */
  readonly shape: string;
  readonly values: Float64Array;
  /** The integral of the values over the plane, at η = 0. */
  readonly mult?: number;
  readonly step?: Step;
  readonly etaStep?: Step;
}

/** Both `mult` and the values have six digits or more. */
const EXACT = 1e-5;
/** `mult` may be of an η between two slices, or the mean of several, and so exceed them all a little. */
const MOST_EXCESS = 1.25;

export const VERSIONS = { first: 'TRENTo-3D 2.0', last: 'TRENTo-3D of 2018' };

export function areaOf({ size, rows = size }: Layout): number {
  return size * rows;
}

export function indexIn(layout: Layout, slice: number, cell: number): number {
  return layout.etaAxis === 'first' ? slice * areaOf(layout) + cell : cell * layout.slices + slice;
}

function describe({ size, rows = size, slices, etaAxis }: Layout): string {
  return `${slices} slices of ${size} × ${rows} cells from ${VERSIONS[etaAxis]}`;
}

interface Fit {
  readonly layout: Layout;
  /** The slices whose integral is `mult`, with the stated step or else a round one. */
  readonly matches: readonly boolean[];
  /** The step with which that of the middle slice is. */
  readonly step: number;
  /** Whether the stated step puts `mult` among the slices' integrals. */
  readonly isPossible: boolean;
}

function fitOf({ values, mult = NaN }: TrentoBlock, layout: Layout, stated?: number): Fit {
  const steps = Array.from({ length: layout.slices }, (_, slice) => {
    let total = 0;
    for (let cell = 0; cell < areaOf(layout); cell++) total += values[indexIn(layout, slice, cell)];
    return Math.sqrt(mult / total);
  });
  const matches = steps.map((step) => Math.abs(step / (stated ?? rounded(step, 3)) - 1) < EXACT);
  const [least = NaN, most = NaN] = extent(steps, (step) => (step / (stated ?? NaN)) ** 2);
  const isPossible = least <= MOST_EXCESS && most >= 1 / MOST_EXCESS;
  return { layout, matches, step: steps[layout.slices >> 1], isPossible };
}

const fitsMiddle = ({ layout, matches }: Fit): boolean => matches[layout.slices >> 1];

function onlyFit({ source, shape }: TrentoBlock, fits: readonly Fit[]): Fit {
  const left = fits.length > 1 ? fits.filter(fitsMiddle) : fits;
  if (left.length === 1) return left[0];
  const choices = fits.map(({ layout }) => `--eta-axis ${layout.etaAxis} for ${describe(layout)}`);
  throw new InputError(
    `${source} has ${shape}, which does not show which axis is η. Give ${choices.join(', or ')}. ` +
      'If the event should be boost-invariant, the file is damaged.',
  );
}

/** A text that was cut short, joined or wrapped may have the shape of slices, but not their `mult`. */
function stepOf(block: TrentoBlock, fit: Fit, given?: number): Step {
  const { source, shape, mult, step: stated } = block;
  if (stated || mult === undefined) return chooseStep(source, stated, given);
  if (fitsMiddle(fit)) return { step: given ?? rounded(fit.step, 3), from: 'its mult' };
  const start = `${source} has ${shape}, as would ${describe(fit.layout)}. But`;
  const damage = 'If the file was cut short or joined to another, copy it again';
  if (given === undefined) {
    throw new InputError(
      `${start} its mult and its middle slice give a step of ${rounded(fit.step, 6)} fm, which is not round. ` +
        `${damage}. If it is whole, give --step.`,
    );
  }
  if (fit.isPossible && !fit.matches.some(Boolean)) return chooseStep(source, undefined, given);
  throw new InputError(
    `${start} --step is ${given}, and its mult and its middle slice give ${rounded(fit.step, 6)} fm. ` +
      `${damage}. If its values were rescaled, remove the mult.`,
  );
}

/**
 * The one of `layouts` that the event has, its step, and the index at which η is 0. The slices lie
 * symmetric about that, but some releases of 2018 leave out the last, which `mult` then shows.
 */
export function chooseLayout(
  block: TrentoBlock,
  layouts: readonly Layout[],
  { step: given, etaAxis }: ReadOptions,
): { layout: Layout; step: Step; zeroAt: number } {
  const allowed = layouts.filter((layout) => layout.etaAxis === (etaAxis ?? layout.etaAxis));
  if (allowed.length === 0) {
    throw new InputError(
      `--eta-axis is ${etaAxis}, but ${block.source} has ${block.shape}, which can only be ${describe(layouts[0])}. Leave out --eta-axis.`,
    );
  }
  const stated = block.step?.step ?? given;
  const fit = onlyFit(
    block,
    allowed.map((layout) => fitOf(block, layout, stated)),
  );
  const { layout, matches } = fit;
  const half = layout.slices / 2;
  const lacksLast = layout.etaAxis === 'last' && matches[half] && !matches[half - 1];
  return { layout, step: stepOf(block, fit, given), zeroAt: lacksLast ? half : half - 0.5 };
}
