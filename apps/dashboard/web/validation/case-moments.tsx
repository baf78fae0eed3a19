import type { ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart, type Curves } from '../chart/chart.js';
import { COLOR_COUNT, seriesColor } from '../design/colors.js';
import { Columns } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { comparisonSeries, overlaid, residualLabel } from '../physics/comparisons.js';
import {
  isOfWholePlasma,
  isSphericalMoment,
  momentKeys,
  momentOverTime,
  momentSymbol,
  overTime,
  unitOf,
} from '../physics/quantities.js';
import { OfWholePlasma } from '../physics/species.js';
import { brokenSeries } from './breakdowns.js';
import type { CaseChoice } from './case-controls.js';

const SCALARS = ['number', 'energy', 'invP', 'p2'];
const PRESSURES = ['pxx', 'pyy', 'pzz'];

export function Attractor({ cases }: { cases: readonly ValidationCase[] }): ReactNode {
  const curves = overlaid(
    cases.map(({ name, moments: { wTilde, plOverE } }) => {
      const [mean, solver] = comparisonSeries(wTilde.mean, plOverE);
      return [name, [mean, { ...solver, x: wTilde.solver }]];
    }),
  );
  return <AttractorChart {...curves} hasQuarks={'quarkShare' in cases[0].moments} />;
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

/** The errors of these moments in per cent, of the same moment of the gluons or else of their `unit`. */
function residuals({ chosen, gluons }: CaseChoice, keys: string[], unit?: string): Series[] {
  return keys.map((key, place) => {
    const { mean, solver } = chosen.moments[key];
    const units = gluons.moments[unit ?? key].solver;
    const y = mean.map((value, i) => (100 * (value - solver[i])) / units[i]);
    return {
      name: momentSymbol(key),
      color: seriesColor(place),
      style: 'joined',
      x: chosen.times,
      y,
    };
  });
}

function MomentChart({ chosen, name }: { chosen: ValidationCase; name: string }): ReactNode {
  const { times, moments, failures } = chosen;
  const broken = brokenSeries(failures, (each) => ({ x: times, y: each.moments?.[name] }));
  const series = [...comparisonSeries(times, moments[name]), ...broken];
  return <Chart {...momentOverTime(chosen, name)} series={series} />;
}

export function CaseMoments(choice: CaseChoice): ReactNode {
  const { chosen, species } = choice;
  const { moments, expansion } = chosen;
  const keys = momentKeys(moments);
  const scalars = keys.filter((key) => SCALARS.includes(key));
  const harmonics = harmonicGroups(chosen);
  const alone = keys.filter(
    (key) => !PRESSURES.includes(key) && !isOfWholePlasma(key) && !isSphericalMoment(key),
  );
  const isIsotropic = chosen.profiles.length > 0 && !harmonics.length && !expansion;
  const pressures = isIsotropic ? [] : keys.filter((key) => PRESSURES.includes(key));
  return (
    <Columns count={3}>
      <Chart
        {...overTime(chosen, 'Residuals of the moments', residualLabel(species))}
        series={residuals(choice, scalars)}
      />
      {pressures.length > 0 && (
        <Chart
          {...overTime(
            chosen,
            'Residuals of the pressures',
            species ? 'Error / the gluons’ e (%)' : '(Ensemble − solver) / e (%)',
          )}
          series={residuals(choice, pressures, 'energy')}
        />
      )}
      {moments.quarkShare && (
        <OfWholePlasma>
          <MomentChart chosen={chosen} name="quarkShare" />
        </OfWholePlasma>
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
      {alone.map((key) => (
        <MomentChart key={key} chosen={chosen} name={key} />
      ))}
    </Columns>
  );
}
