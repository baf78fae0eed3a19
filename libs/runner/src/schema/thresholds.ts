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

const RELATIVE_ERROR = { kind: 'error', most: 1 } as const;
/** A pressure is a third of the energy. */
const PRESSURE_ERROR = { kind: 'error', most: 1 / 3 } as const;
const RELATIVE_FAULT = { kind: 'fault', most: 1 } as const;
const COUNT = { kind: 'fault', most: Infinity, threshold: 0 } as const;
const COVERAGE = { kind: 'merit', most: 1 } as const;
const SPEED_UP = { kind: 'merit', most: Infinity } as const;

const DEFINITIONS = {
  momentError: {
    ...RELATIVE_ERROR,
    threshold: 0.01,
    label: 'Largest relative error of invP, number and p2',
  },
  pressureError: {
    ...PRESSURE_ERROR,
    threshold: 0.005,
    label: 'Largest error of a pressure, over the energy',
  },
  plOverEError: {
    ...PRESSURE_ERROR,
    threshold: 0.01,
    label: 'Largest error of P_L/e under expansion',
  },
  distributionError: { ...RELATIVE_ERROR, label: 'Largest relative L2 error of p³f' },
  kernelError: {
    ...RELATIVE_ERROR,
    label: 'Median relative L2 error of the learned p³∂f/∂t at t = 0',
  },
  jackknifeCoverage: { ...COVERAGE, label: 'Share of the points of f inside the jackknife band' },
  bandCoverage: {
    ...COVERAGE,
    threshold: LEAST_COVERAGE,
    label: 'Share of the moments inside the calibrated 95% band',
  },
  energyDrift: {
    ...RELATIVE_FAULT,
    threshold: 1e-6,
    label: "Largest relative drift of a member's energy",
  },
  equilibriumDistance: {
    ...RELATIVE_FAULT,
    threshold: 0.002,
    label: "A member's largest distance from equilibrium at the late time",
  },
  negativeStates: { ...COUNT, label: "Members' states with a negative f" },
  failedEvolutions: { ...COUNT, label: "Members' evolutions that broke down" },
  speedUp: { ...SPEED_UP, label: "The solver's processor time over one member's" },
  expandingEnergyError: {
    ...RELATIVE_ERROR,
    threshold: 0.01,
    label: 'Largest relative error of the energy under expansion',
  },
  numberError: {
    ...RELATIVE_ERROR,
    threshold: 0.05,
    label: 'Largest relative error of the number, in a box or expanding',
  },
  cellError: {
    ...RELATIVE_ERROR,
    threshold: 0.02,
    label: "Events: largest error of a cell's T^ττ, over the peak",
  },
  transverseEnergyError: {
    ...RELATIVE_ERROR,
    threshold: 0.01,
    label: 'Events: largest relative error of the transverse energy',
  },
  anisotropyError: {
    ...RELATIVE_ERROR,
    threshold: 0.05,
    label: 'Events: largest error of the anisotropy, over its largest value',
  },
  errorOverRta: {
    kind: 'fault',
    most: Infinity,
    label: 'Events: the error in the cells over that of rta',
  },
  viscosityError: {
    ...RELATIVE_ERROR,
    threshold: 0.05,
    label: "Relative error of the model's own η/s",
  },
  transportSpeedUp: { ...SPEED_UP, label: "Events: the solver's processor time over the model's" },
} satisfies Record<string, Figure>;

export type FigureName = keyof typeof DEFINITIONS;

/** The figures of a validation. */
export const FIGURES: Readonly<Record<FigureName, Figure>> = DEFINITIONS;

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
