import { jackknife } from '@ektlab/evolution';
import { splitKey } from '@ektlab/grids';
import { groups, rollups, sort } from 'd3-array';
import { z } from 'zod';
import { studentQuantile } from './student.js';

/** An ensemble's mean and jackknife error for one value. */
export interface Estimate {
  /** A moment's name, or any other label for values whose errors are alike. */
  readonly quantity: string;
  readonly mean: number;
  readonly jackknife: number;
  /** The mean of that moment of the gluons. A moment of the quarks has no band without it. */
  readonly gluons?: number;
  /** Whether its evolution expands. Such values have bands of their own. */
  readonly expanding?: boolean;
}

/** An estimate for a held-out value, beside the solver's value. */
export interface CalibrationPoint extends Estimate {
  readonly truth: number;
  /** A label for the evolution that the value is from, since its values err together. */
  readonly state: string;
}

const fitsSchema = z.record(z.string(), z.object({ factor: z.number(), floor: z.number() }));
export type Fits = z.output<typeof fitsSchema>;

export const calibrationSchema = z.object({
  /** The share of held-out values that the bands are meant to cover. */
  level: z.number(),
  quantities: fitsSchema,
  /** The same under Bjorken expansion. */
  expanding: fitsSchema.optional(),
  /** The same for the observables of events. */
  events: fitsSchema.optional(),
});

/**
 * The band of a quantity is ± factor · √(jackknife² + (floor · scale)²). The floor stands for the
 * error that all members share, which the jackknife cannot see. The scale is the mean, or that of the
 * gluons for a moment of the quarks, or 1 for their share.
 */
export type Calibration = z.output<typeof calibrationSchema>;

const LEVEL = 0.95;

/** Conserved quantities differ from the solver's by rounding alone, and get a band this wide. */
const LEAST_FLOOR = 1e-9;

/**
 * The fewest evolutions that support a band. K of them miss the next one with probability 1/(K + 1),
 * and `wideningForFew` is trusted to halve that, but no more.
 */
export const LEAST_STATES = 9;

/** 95% bands that hold less than this share of the values of enough other evolutions are wrong. */
export const LEAST_COVERAGE = 0.8;

/** The conformal quantile, which is one of the values: d3's own would interpolate between two. */
function quantile(values: readonly number[], share: number): number {
  const rank = Math.ceil(share * (values.length + 1));
  return sort(values)[Math.min(rank, values.length) - 1];
}

/** A score below this says no more of the next evolution than this one would. */
const LEAST_SCORE = 0.1;

/**
 * The next evolution is the worst of K + 1 with probability 1/(K + 1), so the largest score of K can
 * promise only K/(K + 1). This factor makes up the rest of `LEVEL`, taking the logarithms of the
 * evolutions' largest scores for normal.
 */
function wideningForFew(largestScores: readonly number[]): number {
  const count = largestScores.length;
  const promised = count / (count + 1);
  if (promised >= LEVEL) return 1;
  const { error } = jackknife(largestScores.map((x) => Math.log(Math.max(x, LEAST_SCORE))));
  const gap = studentQuantile(LEVEL, count - 1) - studentQuantile(promised, count - 1);
  return Math.exp(gap * error * Math.sqrt(count + 1));
}

/** Quarks err by about as much as the gluons that turn into them, however few they are. */
function scaleOf({ quantity, mean, gluons = NaN }: Estimate): number {
  if (quantity === 'quarkShare') return 1;
  return splitKey(quantity).isQuarks ? gluons : mean;
}

/** A held-out value, with the size that its error is in proportion to. */
export interface ScaledPoint extends Omit<CalibrationPoint, 'quantity'> {
  readonly scale: number;
}

type Fit = Fits[string];

export function bandOf(
  { factor, floor }: Fit,
  point: { jackknife: number; scale: number },
): number {
  return factor * Math.hypot(point.jackknife, floor * point.scale);
}

/** Nothing from too few evolutions. `typical` gives the floor, from the errors over their scales. */
export function fitQuantity(
  points: readonly ScaledPoint[],
  typical = (errors: readonly number[]): number => quantile(errors, 0.5),
): Fit | undefined {
  if (new Set(points.map(({ state }) => state)).size < LEAST_STATES) return undefined;
  const errors = points.map(({ mean, truth }) => Math.abs(mean - truth));
  const relativeErrors = errors.map((error, at) => error / Math.abs(points[at].scale));
  const floor = Math.max(typical(relativeErrors), LEAST_FLOOR);
  const scores = errors.map((error, at) => error / bandOf({ factor: 1, floor }, points[at]));
  const largest = rollups(
    points.keys(),
    (places) => Math.max(...places.map((at) => scores[at])),
    (at) => points[at].state,
  ).map(([, score]) => score);
  // The next evolution, whose scores may all be the worst, counts as one more.
  const factor = quantile(scores, LEVEL * (1 + 1 / largest.length)) * wideningForFew(largest);
  return { factor: Math.max(factor, 1), floor };
}

function fitQuantities(points: readonly CalibrationPoint[]): Fits {
  const fits = groups(points, ({ quantity }) => quantity).flatMap(([name, own]) => {
    const fit = fitQuantity(own.map((point) => ({ ...point, scale: scaleOf(point) })));
    return fit && fit.factor * fit.floor <= 1 ? [[name, fit] as const] : [];
  });
  return Object.fromEntries(fits);
}

/**
 * Fits bands by split conformal prediction over evolutions. Leave out the first time, where the
 * ensemble is exact, and report coverage on other evolutions. A quantity gets no band from too few
 * evolutions, nor one wider than its scale.
 */
export function fitCalibration(points: readonly CalibrationPoint[]): Calibration {
  const usable = points.filter(
    (point) =>
      scaleOf(point) !== 0 &&
      Number.isFinite(scaleOf(point) + point.mean + point.jackknife + point.truth),
  );
  const [quantities, expanding] = [false, true].map((expands) =>
    fitQuantities(usable.filter((point) => Boolean(point.expanding) === expands)),
  );
  return { level: LEVEL, quantities, ...(Object.keys(expanding).length > 0 && { expanding }) };
}

/** Half the width of the calibrated band, or `undefined` if there is none or it exceeds its scale. */
export function calibratedBand(
  calibration: Calibration | undefined,
  point: Estimate,
): number | undefined {
  const fits = point.expanding ? calibration?.expanding : calibration?.quantities;
  if (!fits || !Object.hasOwn(fits, point.quantity)) return undefined;
  const band = bandOf(fits[point.quantity], { ...point, scale: scaleOf(point) });
  return band <= Math.abs(scaleOf(point)) ? band : undefined;
}
