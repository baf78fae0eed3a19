import { mapValues } from '@ektlab/base';
import { blamesNegativeF } from '@ektlab/evolution';
import { degeneracyOf, splitKey, type Plasma } from '@ektlab/grids';
import { LEAST_STATES, type Target } from '@ektlab/surrogates';
import { speciesKeys, type Comparison, type ValidationCase, type Verdict } from '@ektlab/workspace';
import { mean, medianIndex, sum } from 'd3-array';
import {
  breakdowns,
  found,
  gluonsMoment,
  judgedKeys,
  largest,
  lateSizes,
  momentErrors,
  numbered,
  type Contents,
  type Finding,
  type NumberedCase,
} from '../../evolutions/findings.js';
import type { FigureName, Threshold } from '../../schema/thresholds.js';
import { judgeFigures, type Doubts, type Figures } from './checks.js';

/** Under expansion the energy depends on the pressure's history, and so can be wrong too. */
const UNDER_EXPANSION = ['temperature', 'wTilde', 'plOverE', 'energy'];

/** These two are NaN when there is nothing to measure. */
const share = (flags: readonly boolean[]): number => mean(flags, Number) ?? NaN;
/** Of two middle values it is the larger. */
const median = (values: readonly number[]): number =>
  values[medianIndex(values, (value) => -value)] ?? NaN;

function relativeL2(p: readonly number[], { mean, solver }: Comparison, unit = solver): number {
  const norm = (values: readonly number[]): number =>
    Math.hypot(...values.map((value, i) => value * p[i] ** 3));
  return norm(mean.map((value, i) => value - solver[i])) / norm(unit);
}

function covered({ mean, solver }: Comparison, widths: readonly number[] = []): boolean[] {
  return widths.map((width, i) => Math.abs(mean[i] - solver[i]) <= width);
}

/** What an ensemble's evolutions can be compared in. */
export interface Scope extends Contents {
  readonly anisotropic: boolean;
}

/** The moments that can differ from the solver's, and so have a band. A box keeps its energy. */
export function bandedMoments(scope: Scope, expansion: boolean): string[] {
  const { radial, pressures } = judgedKeys(scope);
  const keys = [
    ...radial,
    ...(scope.anisotropic ? pressures : []),
    ...(scope.hasQuarks ? ['quarkShare'] : []),
    ...(expansion ? UNDER_EXPANSION : []),
  ];
  return [...new Set(keys)];
}

export interface EnsembleTraits extends Scope {
  readonly targets: readonly Target[];
  /** One alone has no error bars. */
  readonly members: number;
  readonly negativeStates: number;
  readonly plasma?: Plasma;
  /** The number of held-out events. */
  readonly events?: number;
}

/** The quarks often start from none, so the errors of both species are measured against the gluons. */
const LABELS_WITH_QUARKS = {
  pressureError: "Largest error of a pressure, relative to the gluons' energy",
  distributionError: "Largest L2 error of p³f, relative to the gluons' p³f",
  expandingEnergyError:
    "Largest error of the energy under expansion, relative to the gluons' value",
  numberError: "Largest error of the number, in a box or expanding, relative to the gluons' value",
  negativeStates: "Members' states with a negative f, or an f_q above 1",
};

function labelledWithQuarks(figures: Figures): Figures {
  const labelled = mapValues(LABELS_WITH_QUARKS, (label, name) => {
    const figure = figures[name];
    return typeof figure === 'object' ? { ...figure, label } : figure;
  });
  return { ...figures, ...labelled };
}

/** Coverage leaves out t = 0, where the ensemble starts from the solver's own state. */
function measureProfiles(cases: readonly NumberedCase[], traits: EnsembleTraits): Figures {
  const profiles = cases.flatMap((each) => each.profiles.map((profile) => ({ ...profile, each })));
  const named = (...names: readonly string[]): typeof profiles =>
    profiles.filter(({ quantity }) => names.includes(splitKey(quantity).name));
  const [distributions, rates] = [named('f'), named(...traits.targets)];
  const errors = distributions.flatMap(({ each, quantity, x, frames }) => {
    const gluons = each.profiles.find((profile) => profile.quantity === 'f');
    return frames.map((frame, i) =>
      found(each, relativeL2(x, frame, gluons?.frames[i].solver), { t: each.times[i], quantity }),
    );
  });
  const later = distributions.flatMap(({ frames }) => frames.slice(1));
  const hits = later.flatMap((frame) => covered(frame, frame.error));
  return {
    distributionError: largest(errors),
    kernelError: median(rates.map(({ x, frames }) => relativeL2(x, frames[0]))),
    jackknifeCoverage: traits.members === 1 ? undefined : share(hits),
  };
}

/** For each value after the first time that has a band, whether the solver's lies inside. */
function bandHits({ moments }: ValidationCase): boolean[] {
  return Object.values(moments).flatMap((series) => covered(series, series.band).slice(1));
}

function bandCoverage(hits: readonly boolean[][]): Finding {
  const value = share(hits.flat());
  return Number.isNaN(value) ? { value, absence: 'no bands' } : { value };
}

function momentLabel(keys: readonly string[], hasQuarks: boolean): string {
  const names = new Intl.ListFormat('en-GB').format(new Set(keys.map(gluonsMoment)));
  return hasQuarks
    ? `Largest error of ${names}, relative to the gluons' value`
    : `Largest relative error of ${names}`;
}

/** A figure is undefined where it does not apply, such as a pressure's error on an isotropic grid. */
function measure(all: readonly NumberedCase[], traits: EnsembleTraits): Figures {
  const cases = all.filter(({ expansion }) => !expansion);
  const expanding = all.filter(({ expansion }) => expansion);
  const { hasQuarks = false } = traits;
  const { radial, pressures } = judgedKeys(traits);
  const relativeErrors = (own: readonly NumberedCase[], name: string): Finding[] =>
    momentErrors(own, speciesKeys([name], hasQuarks), gluonsMoment);
  // No frame holds the last state of an evolution that a negative f has ended.
  const { value: ended, worst } = breakdowns(all, blamesNegativeF);
  const figures: Figures = {
    momentError: {
      ...largest(momentErrors(cases, radial, gluonsMoment)),
      label: momentLabel(radial, hasQuarks),
    },
    pressureError: traits.anisotropic
      ? largest(momentErrors(cases, pressures, () => 'energy'))
      : undefined,
    quarkShareError: hasQuarks ? largest(momentErrors(all, ['quarkShare'])) : undefined,
    ...(expanding.length > 0 && {
      plOverEError: largest(momentErrors(expanding, ['plOverE'])),
      expandingEnergyError: largest(relativeErrors(expanding, 'energy')),
      numberError: largest(relativeErrors(all, 'number')),
    }),
    ...(!traits.reducedTo && measureProfiles(cases, traits)),
    bandCoverage: traits.members === 1 ? undefined : bandCoverage(all.map(bandHits)),
    energyDrift: largest(lateSizes(cases, 'energyDrift', 0)),
    equilibriumDistance: largest(lateSizes(cases, 'distance', -1)),
    // Members without f have none that could be negative.
    negativeStates: traits.reducedTo ? undefined : { value: traits.negativeStates + ended, worst },
    failedEvolutions: breakdowns(all),
    speedUp:
      sum(cases, ({ seconds }) => seconds.solver) / sum(cases, ({ seconds }) => seconds.member),
  };
  if (!hasQuarks) return figures;
  if (!traits.reducedTo || !traits.plasma) return labelledWithQuarks(figures);
  return { ...figures, ...ofWholePlasma(all, traits, traits.plasma) };
}

/** A closure serves the whole plasma's T^μν. How the species share it is a figure of its own. */
function ofWholePlasma(
  all: readonly NumberedCase[],
  traits: EnsembleTraits,
  plasma: Plasma,
): Figures {
  const shares = plasma.species.map(({ degeneracy }) => degeneracy / degeneracyOf(plasma));
  const wholes = all.map((each) => ({
    ...each,
    moments: mapValues(each.moments, (series, name) => {
      const parts = speciesKeys([name], true).flatMap((key) => each.moments[key] ?? []);
      const summed = (of: 'solver' | 'mean'): number[] =>
        series[of].map((_, at) => sum(parts, (part, species) => shares[species] * part[of][at]));
      return parts.length > 1
        ? { ...series, solver: summed('solver'), mean: summed('mean') }
        : series;
    }),
  }));
  const figures = measure(wholes, { ...traits, hasQuarks: false });
  // The report's curves are those of one species, so none of them is the quantity that is worst.
  const unnamed = (figure: Figures[FigureName]): Figures[FigureName] =>
    typeof figure === 'object' && figure.worst
      ? { ...figure, worst: { ...figure.worst, quantity: undefined } }
      : figure;
  const { pressureError, expandingEnergyError, numberError } = figures;
  return mapValues({ pressureError, expandingEnergyError, numberError }, unnamed);
}

/** A case in a box, as members without collisions would give it: nothing changes. */
function withoutCollisions(each: NumberedCase): NumberedCase {
  const { moments, profiles, late } = each;
  const still = (values: readonly number[]): number[] => values.map(() => values[0]);
  return {
    ...each,
    moments: mapValues(moments, (series) => ({ ...series, mean: still(series.solver) })),
    profiles: profiles.map(({ frames, ...profile }) => ({
      ...profile,
      frames: frames.map((frame) => ({ ...frame, mean: frames[0].solver })),
    })),
    late: late && { ...late, distance: late.distance.map(still) },
  };
}

const TESTS_OF_COLLISIONS = [
  'momentError',
  'pressureError',
  'quarkShareError',
  'distributionError',
  'equilibriumDistance',
] as const;

function doubtsOf(all: readonly NumberedCase[], traits: EnsembleTraits): Doubts {
  const idle = measure(all.filter(({ expansion }) => !expansion).map(withoutCollisions), traits);
  const banded = all.filter((each) => bandHits(each).length > 0);
  const unfinished = breakdowns(all).value > 0 ? 'some evolutions broke down' : undefined;
  return {
    idle: Object.fromEntries(TESTS_OF_COLLISIONS.map((name) => [name, Object(idle[name]).value])),
    most: {
      failedEvolutions: all.length * traits.members,
      negativeStates: sum(all, ({ times, late }) => (late?.times ?? times).length) * traits.members,
    },
    weak: {
      bandCoverage: banded.length < LEAST_STATES ? 'too few states' : undefined,
      barCoverage: (traits.events ?? 0) < LEAST_STATES ? 'too few events' : undefined,
      energyDrift: unfinished,
      equilibriumDistance: unfinished,
      negativeStates: unfinished,
    },
  };
}

export function verdictOf(
  cases: readonly ValidationCase[],
  traits: EnsembleTraits,
  thresholds: Readonly<Record<string, Threshold | undefined>>,
  ofTransport: Figures = {},
): Verdict {
  const all = numbered(cases);
  const figures = { ...measure(all, traits), ...ofTransport };
  return judgeFigures(figures, thresholds, doubtsOf(all, traits));
}
