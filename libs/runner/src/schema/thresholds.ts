import { LEAST_COVERAGE } from '@ektlab/surrogates';
import { z } from 'zod';

interface Figure {
  readonly label: string;
  /** A bare number as a threshold is a lower bound of a merit, and an upper one of the others. */
  readonly kind: 'error' | 'fault' | 'merit';
  /** Its largest value or, for an error, one as large as the quantity itself. */
  readonly most: number;
  /** The default threshold. Without one it is only reported. */
  readonly threshold?: number;
}

function figures(
  kind: Figure['kind'],
  most: number,
): (label: string, threshold?: number) => Figure {
  return (label, threshold) => ({ label, kind, most, threshold });
}

const error = figures('error', 1);
/** A pressure is a third of the energy. */
const pressure = figures('error', 1 / 3);
const fault = figures('fault', 1);
const unboundedFault = figures('fault', Infinity);
const coverage = figures('merit', 1);
const speedUp = figures('merit', Infinity);

/** The figures of a validation. */
export const FIGURES = {
  momentError: error('Largest relative error of invP, number and p2', 0.01),
  pressureError: pressure('Largest error of a pressure, over the energy', 0.005),
  plOverEError: pressure('Largest error of P_L/e under expansion', 0.01),
  distributionError: error('Largest relative L2 error of p³f'),
  kernelError: error('Median relative L2 error of the learned p³∂f/∂t at t = 0'),
  jackknifeCoverage: coverage('Share of the points of f inside the jackknife band'),
  bandCoverage: coverage('Share of the moments inside the calibrated 95% band', LEAST_COVERAGE),
  energyDrift: fault("Largest relative drift of a member's energy", 1e-6),
  equilibriumDistance: fault(
    "A member's largest distance from equilibrium at the late time",
    0.002,
  ),
  negativeStates: unboundedFault("Members' states with a negative f", 0),
  failedEvolutions: unboundedFault("Members' evolutions that broke down", 0),
  speedUp: speedUp("The solver's processor time over one member's"),
  expandingEnergyError: error('Largest relative error of the energy under expansion', 0.01),
  numberError: error('Largest relative error of the number, in a box or expanding', 0.05),
  quarkShareError: error("Largest error of the quarks' share of the energy", 0.01),
  cellError: error("Events: largest error of a cell's T^ττ, over the peak", 0.02),
  transverseEnergyError: error('Events: largest relative error of the transverse energy', 0.01),
  anisotropyError: error('Events: largest error of the anisotropy, over its largest value', 0.05),
  eventQuarkShareError: error("Events: largest error of the quarks' share of the energy", 0.01),
  errorOverRta: unboundedFault('Events: the errors in the cells over those of rta'),
  barCoverage: coverage('Events: share of the observables inside the 95% bars', LEAST_COVERAGE),
  viscosityError: error("Relative error of the model's own η/s", 0.05),
  transportSpeedUp: speedUp("Events: the solver's processor time over the model's"),
};

export type FigureName = keyof typeof FIGURES;

const HINT = 'Give a number, { atLeast: …, atMost: … } or off';
const threshold = z.union(
  [
    z.number(),
    z.literal('off', HINT),
    z.strictObject({ atLeast: z.number().optional(), atMost: z.number().optional() }),
  ],
  HINT,
);

export type Threshold = z.output<typeof threshold>;

export function boundsOf(
  name: FigureName,
  given = defaultThreshold(name),
): { atLeast?: number; atMost?: number } {
  if (typeof given !== 'number') return given === 'off' ? {} : given;
  return FIGURES[name].kind === 'merit' ? { atLeast: given } : { atMost: given };
}

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

/** Stored experiments have no entry for the figures from here on, and one would count as a change. */
const FIRST_WITHOUT_ENTRY = FIGURE_NAMES.indexOf('expandingEnergyError');

export function defaultThreshold(name: FigureName): Threshold {
  return FIGURES[name].threshold ?? 'off';
}

export const thresholdsSchema = z.strictObject(
  Object.fromEntries(
    FIGURE_NAMES.map((name, index) => {
      const initial = defaultThreshold(name);
      const field = index < FIRST_WITHOUT_ENTRY ? threshold.default(initial) : threshold.optional();
      return [name, field.meta({ description: `${FIGURES[name].label}.`, default: initial })];
    }),
    // A figure that is not given has no entry, so no entry is undefined.
  ) as Record<string, z.ZodType<Threshold, Threshold | undefined>>,
);
