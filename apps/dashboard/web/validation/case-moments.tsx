import type { ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { COLOR_COUNT, seriesColor } from '../design/colors.js';
import { Columns } from '../design/layout.js';
import { COMPARISON_KEY, comparisonSeries, namedSeries } from '../physics/comparisons.js';
import {
  describeMoment,
  isSphericalMoment,
  momentKeys,
  momentSymbol,
  timeAxis,
  unitOf,
} from '../physics/quantities.js';
import { brokenSeries } from './breakdowns.js';

/** The chart of the attractor shows these. */
const ON_ATTRACTOR = ['temperature', 'wTilde', 'plOverE'];

const SCALARS = ['number', 'energy', 'invP', 'p2'];
const PRESSURES = ['pxx', 'pyy', 'pzz'];

/** Several moments of one case in one chart. */
export function MomentsChart(props: {
  title: string;
  label: string;
  chosen: ValidationCase;
  keys: readonly string[];
  note?: string;
}): ReactNode {
  const { title, label, chosen, keys, note } = props;
  const series = keys.flatMap((key, place) =>
    namedSeries(chosen.times, chosen.moments[key], momentSymbol(key), seriesColor(place)),
  );
  return (
    <Chart
      id="time"
      title={title}
      x={timeAxis(chosen)}
      y={{ label }}
      series={series}
      legend={COMPARISON_KEY}
      note={note}
    />
  );
}

/** The keys of a case's moments M_nlm, in groups that one chart has colours for. */
export function harmonicGroups({ moments }: ValidationCase): string[][] {
  const keys = Object.keys(moments).filter(isSphericalMoment);
  return keys.flatMap((_, i) => (i % COLOR_COUNT ? [] : [keys.slice(i, i + COLOR_COUNT)]));
}

/** The errors of these moments in per cent, of the solver's own value or of its energy. */
function ResidualChart(props: {
  title: string;
  chosen: ValidationCase;
  keys: readonly string[];
  overEnergy?: boolean;
}): ReactNode {
  const { title, chosen, keys, overEnergy } = props;
  const series = keys.map((key, place): Series => {
    const { mean, solver } = chosen.moments[key];
    const units = overEnergy ? chosen.moments.energy.solver : solver;
    const y = mean.map((value, i) => (100 * (value - solver[i])) / units[i]);
    return {
      name: momentSymbol(key),
      color: seriesColor(place),
      style: 'joined',
      x: chosen.times,
      y,
    };
  });
  const label = overEnergy ? '(Ensemble − solver) / e (%)' : 'Ensemble / solver − 1 (%)';
  return <Chart id="time" title={title} x={timeAxis(chosen)} y={{ label }} series={series} />;
}

/** `children` are further charts, which follow the residuals. */
export function CaseMoments({
  chosen,
  children,
}: {
  chosen: ValidationCase;
  children?: ReactNode;
}): ReactNode {
  const { times, moments, expansion, failures } = chosen;
  const x = timeAxis(chosen);
  const keys = momentKeys(moments);
  const harmonics = harmonicGroups(chosen);
  const alone = keys.filter(
    (key) => ![...PRESSURES, ...ON_ATTRACTOR].includes(key) && !isSphericalMoment(key),
  );
  const isIsotropic = chosen.profiles.length > 0 && !harmonics.length && !expansion;
  const pressures = isIsotropic ? [] : keys.filter((key) => PRESSURES.includes(key));
  return (
    <Columns count={3}>
      <ResidualChart
        title="Residuals of the moments"
        chosen={chosen}
        keys={keys.filter((key) => SCALARS.includes(key))}
      />
      {pressures.length > 0 && (
        <ResidualChart
          title="Residuals of the pressures"
          chosen={chosen}
          keys={pressures}
          overEnergy
        />
      )}
      {children}
      {harmonics.map((group, place) => (
        <MomentsChart
          key={group[0]}
          title={place ? 'More moments M_{nlm}' : 'Moments M_{nlm}'}
          label="M_{nlm}"
          chosen={chosen}
          keys={group}
        />
      ))}
      {pressures.length > 0 && (
        <MomentsChart
          title="Pressures"
          label={`P / ${unitOf(chosen)}⁴`}
          chosen={chosen}
          keys={pressures}
        />
      )}
      {alone.map((key) => {
        const { title, label } = describeMoment(key, unitOf(chosen));
        return (
          <Chart
            key={key}
            id="time"
            title={title}
            x={x}
            y={{ label }}
            series={[
              ...comparisonSeries(times, moments[key]),
              ...brokenSeries(failures, (failure) => ({ x: times, y: failure.moments?.[key] })),
            ]}
          />
        );
      })}
    </Columns>
  );
}
