/** One way to draw the ensemble beside the solver, for every view. */
import type { Comparison, Profile } from '@ektlab/workspace';
import type { LegendEntry, Series } from '../chart/chart-spec.js';
import type { Curves } from '../chart/chart.js';
import { INK, MUTED, seriesColor } from '../design/colors.js';
import { describeProfile } from './quantities.js';
import type { ShownSpecies } from './species.js';

export const ENSEMBLE_COLOR = seriesColor(0);

export const SPREAD_NAMES = { errorName: 'jackknife error', bandName: 'calibrated 95% band' };

export const ENSEMBLE_LOOK = {
  name: 'ensemble',
  color: ENSEMBLE_COLOR,
  style: 'wide',
  ...SPREAD_NAMES,
} as const;
export const SOLVER_LOOK = { name: 'solver', color: INK, style: 'dashed' } as const;

/** The quarks' moments often start at zero, so their errors are measured against the gluons' moments. */
export function residualLabel(species: ShownSpecies): string {
  return species === 'quarks' ? 'Error / the gluons’ moment (%)' : 'Ensemble / solver − 1 (%)';
}

export const QUARK_ERROR_NOTE =
  'With quarks the error covers both species, and a moment of the quarks is measured against that of the gluons.';

const COMPARISON_KEY: readonly LegendEntry[] = [
  { ...ENSEMBLE_LOOK, color: MUTED },
  { ...SOLVER_LOOK, color: MUTED },
];

function mapComparison(
  comparison: Comparison,
  map: (value: number, i: number) => number,
): Comparison {
  const { solver, mean, error, band, members } = comparison;
  return {
    solver: solver.map(map),
    mean: mean.map(map),
    error: error.map(map),
    band: band?.map(map),
    members: members?.map((member) => member.map(map)),
  };
}

/** A profile at one time, with the weight in p that its axis names. */
export function frameOf(profile: Profile, frame: number): Comparison {
  const { power } = describeProfile(profile);
  return mapComparison(profile.frames[frame], (value, i) => value * profile.x[i] ** power);
}

/**
 * The mean, with the jackknife error as bars and the calibrated band as a shade. The solver's dashes
 * lie on top, where they show even if the two agree.
 */
export function comparisonSeries(x: readonly number[], comparison: Comparison): Series[] {
  const { mean, error, band, solver } = comparison;
  return [
    { ...ENSEMBLE_LOOK, x, y: mean, error, band },
    { ...SOLVER_LOOK, x, y: solver },
  ];
}

/** Several comparisons in one chart, each as its name and its `comparisonSeries`. */
export function overlaid(
  comparisons: readonly (readonly [name: string, series: Series[]])[],
  colorOf: (place: number, count: number) => string = seriesColor,
): Curves {
  const series = comparisons.flatMap(([name, [mean, solver]], place) => {
    const color = colorOf(place, comparisons.length);
    return [
      { ...mean, name, color },
      { ...solver, name: `solver, ${name}`, color, unlisted: true },
    ];
  });
  return { series, legend: COMPARISON_KEY };
}

/** The same comparison, measured from one of its own curves. */
export function relativeTo(comparison: Comparison, origin: readonly number[]): Comparison {
  const { error, band } = comparison;
  return { ...mapComparison(comparison, (value, i) => value - origin[i]), error, band };
}
