import type { ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart, type Curves } from '../chart/chart.js';
import { COLOR_COUNT, seriesColor } from '../design/colors.js';
import { Columns } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { comparisonSeries, overlaid } from '../physics/comparisons.js';
import {
  isSphericalMoment,
  momentKeys,
  momentOverTime,
  momentSymbol,
  overTime,
  unitOf,
} from '../physics/quantities.js';
import { brokenSeries } from './breakdowns.js';

/** The chart of the attractor shows these. */
const ON_ATTRACTOR = ['temperature', 'wTilde', 'plOverE'];

const SCALARS = ['number', 'energy', 'invP', 'p2'];
const PRESSURES = ['pxx', 'pyy', 'pzz'];

export function Attractor({ cases }: { cases: readonly ValidationCase[] }): ReactNode {
  const curves = overlaid(
    cases.map(({ name, moments: { wTilde, plOverE } }) => {
      const [mean, solver] = comparisonSeries(wTilde.mean, plOverE);
      return [name, [mean, { ...solver, x: wTilde.solver }]];
    }),
  );
  return <AttractorChart {...curves} />;
}

/** Several moments of one case, for one chart. */
export function momentCurves({ times, moments }: ValidationCase, keys: string[]): Curves {
  return overlaid(keys.map((key) => [momentSymbol(key), comparisonSeries(times, moments[key])]));
}

/** The keys of a case's moments M_nlm, in groups that one chart has colours for. */
export function harmonicGroups({ moments }: ValidationCase): string[][] {
  const keys = Object.keys(moments).filter(isSphericalMoment);
  return keys.flatMap((_, i) => (i % COLOR_COUNT ? [] : [keys.slice(i, i + COLOR_COUNT)]));
}

/** The errors of these moments in per cent, of the solver's own value or else of `units`. */
function residuals(chosen: ValidationCase, keys: string[], units?: readonly number[]): Series[] {
  return keys.map((key, place) => {
    const { mean, solver } = chosen.moments[key];
    const y = mean.map((value, i) => (100 * (value - solver[i])) / (units ?? solver)[i]);
    return {
      name: momentSymbol(key),
      color: seriesColor(place),
      style: 'joined',
      x: chosen.times,
      y,
    };
  });
}

export function CaseMoments({ chosen }: { chosen: ValidationCase }): ReactNode {
  const { times, moments, expansion, failures } = chosen;
  const keys = momentKeys(moments);
  const scalars = keys.filter((key) => SCALARS.includes(key));
  const harmonics = harmonicGroups(chosen);
  const alone = keys.filter(
    (key) => ![...PRESSURES, ...ON_ATTRACTOR].includes(key) && !isSphericalMoment(key),
  );
  const isIsotropic = chosen.profiles.length > 0 && !harmonics.length && !expansion;
  const pressures = isIsotropic ? [] : keys.filter((key) => PRESSURES.includes(key));
  return (
    <Columns count={3}>
      <Chart
        {...overTime(chosen, 'Residuals of the moments', 'Ensemble / solver − 1 (%)')}
        series={residuals(chosen, scalars)}
      />
      {pressures.length > 0 && (
        <Chart
          {...overTime(chosen, 'Residuals of the pressures', '(Ensemble − solver) / e (%)')}
          series={residuals(chosen, pressures, moments.energy.solver)}
        />
      )}
      {moments.wTilde && <Attractor cases={[chosen]} />}
      {harmonics.map((group, place) => (
        <Chart
          key={group[0]}
          {...overTime(chosen, place ? 'More moments M_{nlm}' : 'Moments M_{nlm}', 'M_{nlm}')}
          {...momentCurves(chosen, group)}
        />
      ))}
      {pressures.length > 0 && (
        <Chart
          {...overTime(chosen, 'Pressures', `P / ${unitOf(chosen)}⁴`)}
          {...momentCurves(chosen, pressures)}
        />
      )}
      {alone.map((key) => {
        const broken = brokenSeries(failures, (each) => ({ x: times, y: each.moments?.[key] }));
        const series = [...comparisonSeries(times, moments[key]), ...broken];
        return <Chart key={key} {...momentOverTime(chosen, key)} series={series} />;
      })}
    </Columns>
  );
}
