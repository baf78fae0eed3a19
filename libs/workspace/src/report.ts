/** The validation report. Momenta, times and rates are in units of T. */
import { quarkKey, splitKey } from '@ektlab/grids';
import {
  calibratedBand,
  type Calibration,
  type EventErrors,
  type Outcome,
} from '@ektlab/surrogates';

/** A release that knows only the first would show the gluons of a plasma with quarks as all of it. */
export const REPORT_VERSIONS = { gluons: 1, withQuarks: 2 } as const;

/** The keys of these quantities: the gluons' and, if there are any, the quarks'. */
export function speciesKeys(names: readonly string[], hasQuarks: boolean): string[] {
  return [...names, ...(hasQuarks ? names.map(quarkKey) : [])];
}

/** The moments that the figure `momentError` judges. Gluons that are alone keep their energy. */
export function judgedMoments(hasQuarks: boolean): string[] {
  return speciesKeys(['invP', 'number', ...(hasQuarks ? ['energy'] : []), 'p2'], hasQuarks);
}

/** The ensemble beside the solver, along one axis: time, or a momentum coordinate. */
export interface Comparison {
  readonly solver: readonly number[];
  readonly mean: readonly number[];
  /** The paper's jackknife error of the mean. */
  readonly error: readonly number[];
  /** Half the width of the calibrated 95% band, for the quantities that have one. */
  readonly band?: readonly number[];
  /** Each member's own values, for moments and for f. */
  readonly members?: readonly (readonly number[])[];
}

/** The calibrated band around a moment's mean, if the calibration gives one at every time. */
export function bandOf(
  calibration: Calibration | undefined,
  moments: Readonly<Record<string, Comparison>>,
  quantity: string,
  expanding: boolean,
): number[] | undefined {
  const { mean: means, error } = moments[quantity];
  const gluons = moments[splitKey(quantity).name].mean;
  const band = means.map((mean, i) =>
    calibratedBand(calibration, {
      quantity,
      mean,
      jackknife: error[i],
      gluons: gluons[i],
      expanding,
    }),
  );
  return band.every((width) => width !== undefined) ? band : undefined;
}

/** A quantity along a momentum coordinate, at each of a case's times. */
export interface Profile {
  /**
   * `f` is the mean over directions; `elastic` and `inelastic` are its ∂f/∂t, with each side's
   * kernel on its own state; `M200` and the like are differential moments. Those are the gluons',
   * and `quarks.f` and the like are the quarks'.
   */
  readonly quantity: string;
  readonly axis: 'p' | 'cosTheta' | 'phi';
  readonly x: readonly number[];
  readonly frames: readonly Comparison[];
}

/** How each member behaves long after the solver has reached equilibrium. */
interface LateTimes {
  readonly times: readonly number[];
  /** [member][time]: the largest relative distance of invP, number, p2 and the pressures from equilibrium, in any species. */
  readonly distance: readonly (readonly number[])[];
  /** [member][time]: the relative change in energy since the start. */
  readonly energyDrift: readonly (readonly number[])[];
}

/** A member's evolution that broke down. Older reports have `member` and `message` alone. */
export interface Breakdown {
  /** Its index in the ensemble. */
  readonly member: number;
  /** What broke. */
  readonly message: string;
  /** The last time that it reached. */
  readonly t?: number;
  /** Its own moments at the first of the case's times, as far as it got. */
  readonly moments?: Readonly<Record<string, readonly number[]>>;
  /** Its own row of `LateTimes`, as far as it got. */
  readonly late?: Readonly<Record<'times' | 'distance' | 'energyDrift', readonly number[]>>;
}

/** One held-out initial state, evolved by the solver and by each member. */
export interface ValidationCase {
  readonly name: string;
  /** Whether its form is absent from the training data. */
  readonly unseenForm: boolean;
  /** Under expansion, the times are τ, and `moments` has `temperature`, `wTilde` and `plOverE`. */
  readonly expansion: boolean;
  /** Left out unless the experiment has a range of λ. */
  readonly lambda?: number;
  readonly times: readonly number[];
  /**
   * The gluons' invP, number, energy, p2, pressures and, on 3D grids, M_nlm under keys such as `M220`.
   * With quarks, also `quarkShare`, and their moments under keys such as `quarks.number`.
   */
  readonly moments: Readonly<Record<string, Comparison>>;
  readonly profiles: readonly Profile[];
  /** Absent under expansion. */
  readonly late?: LateTimes;
  /** The mean is over the other members; if none is left, `moments` is empty. */
  readonly failures: readonly Breakdown[];
  /** Members that are left out too, as they had broken down on earlier states. */
  readonly givenUp?: readonly number[];
  /** If none is left: the times that any reached, each with the mean of those that did. */
  readonly beforeBreakdown?: Pick<ValidationCase, 'times' | 'moments' | 'profiles'>;
  /** Processor time for the compared evolution: the solver's, and one member's on average. */
  readonly seconds: { readonly solver: number; readonly member: number };
}

/** A quantity of an event at each of its times, with the model's collisions and with `rta`'s. */
export interface EventSeries {
  readonly model: readonly number[];
  readonly rta: readonly number[];
}

/** A small event, evolved by the solver, by the first member, and by `rta` at the same η/s. */
export interface EventCase {
  readonly name: string;
  /** Such as `lumpy` or `dilute`. Reports of 0.5.0 and before lack it, and the next two. */
  readonly kind?: string;
  readonly lambda?: number;
  /** The model's errors against the solver, which the verdict takes the largest of. */
  readonly errors?: EventErrors;
  /** Of one that missed a threshold: whether a run of it warns that it has left the validated range. */
  readonly isOutside?: boolean;
  /** If the solver has run the event more than once: how often, and the anisotropy's noise, which `errors` leaves out. */
  readonly repeated?: { readonly runs: number; readonly noise: number };
  /** In fm. */
  readonly times: readonly number[];
  /** `transverseEnergy`, `anisotropyRe`, `anisotropyIm` and `plOverPt`; on slices, those at η = 0. */
  readonly observables: Readonly<Record<string, EventSeries & { solver: readonly number[] }>>;
  /** The largest difference from the solver's T^ττ in any cell, over its peak. */
  readonly cellError: EventSeries;
  /** Processor time. */
  readonly seconds: Readonly<Record<'solver' | 'model' | 'rta', number>>;
}

/** Where a figure that is the largest of many was found. For breakdowns, it is the earliest. */
export interface Worst {
  /** The index of the case in the report, and its name. */
  readonly case: number;
  readonly state: string;
  readonly t?: number;
  readonly quantity?: string;
  /** For a figure of single members. */
  readonly member?: number;
}

/** One measured figure, with its threshold if the experiment sets one. */
export interface Check {
  /** Its key under `validation.thresholds`. */
  readonly name: string;
  readonly label: string;
  /** Null if it could not be measured. */
  readonly value: number | null;
  readonly atMost?: number;
  readonly atLeast?: number;
  /** Null if it is not judged: it has no threshold, or `note` says why. */
  readonly passed: boolean | null;
  readonly note?: string;
  readonly worst?: Worst;
  /** For a figure of transport, the name of the event on which it is worst. */
  readonly event?: string;
}

/** Each figure of a validation against its threshold, and what they come to. */
export interface Verdict {
  /** Whether `outcome` is `passed`. */
  readonly passed: boolean;
  readonly outcome: Outcome;
  readonly checks: readonly Check[];
}

/** The verdict, and the solver's and the ensemble's curves for each held-out state. */
export interface ValidationReport extends Verdict {
  readonly version: number;
  /** The flavours of quarks, if there are any. */
  readonly nf?: number;
  readonly members: number;
  readonly cases: readonly ValidationCase[];
  /** For a family that runs in transport. */
  readonly events?: readonly EventCase[];
}
