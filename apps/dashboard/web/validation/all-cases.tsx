import type { ValidationCase, ValidationReport } from '@ektlab/runner';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { formatCount } from '../design/format.js';
import { Columns, Section } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { COMPARISON_KEY, ENSEMBLE_COLOR, namedSeries } from '../physics/comparisons.js';
import { describeMoment, timeAxis } from '../physics/quantities.js';
import { harmonicGroups, MomentsChart } from './case-moments.js';

type Cases = readonly ValidationCase[];

function MomentOfAll({ cases, moment }: { cases: Cases; moment: string }): ReactNode {
  const { title, label } = describeMoment(moment);
  const series = cases.flatMap(({ name, times, moments }, place) =>
    namedSeries(times, moments[moment], name, seriesColor(place)),
  );
  return (
    <Chart
      id="time"
      title={`${title}, all states`}
      x={timeAxis(false, cases[0].times)}
      y={{ label }}
      series={series}
      legend={COMPARISON_KEY}
    />
  );
}

function Attractor({ cases }: { cases: Cases }): ReactNode {
  const series = cases.flatMap(({ name, moments: { wTilde, plOverE } }, place) => {
    const [mean, solver] = namedSeries(wTilde.mean, plOverE, name, seriesColor(place));
    return [mean, { ...solver, x: wTilde.solver }];
  });
  return <AttractorChart series={series} legend={COMPARISON_KEY} />;
}

/** The share of the solver's values after the start that lie within `width` of the mean. */
function coverageOf({ moments }: ValidationCase, width: 'band' | 'error'): number {
  const hits = Object.values(moments)
    .filter(({ band }) => band)
    .flatMap(({ mean, solver, [width]: half = [] }) =>
      half.map((reach, i) => Math.abs(mean[i] - solver[i]) <= reach).slice(1),
    );
  return hits.filter(Boolean).length / hits.length;
}

function CoverageChart({ cases }: { cases: Cases }): ReactNode {
  const rows = cases.toReversed();
  const seriesOf = (width: 'band' | 'error'): Pick<Series, 'x' | 'y'> => {
    const points = rows
      .map((one, y) => ({ x: 100 * coverageOf(one, width), y }))
      .filter(({ x }) => !Number.isNaN(x));
    return { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
  };
  return (
    <Chart
      id="coverage"
      title="Band coverage"
      x={{ label: 'Solver’s points inside (%)', include: [0, 100] }}
      y={{ label: 'Initial state', categories: rows.map(({ name }) => name) }}
      series={[
        { name: 'calibrated 95% band', color: ENSEMBLE_COLOR, style: 'dots', ...seriesOf('band') },
        {
          name: 'one jackknife error',
          color: seriesColor(1),
          style: 'rings',
          ...seriesOf('error'),
        },
      ]}
      note="Over the moments that have a calibrated band, at all times after the start."
    />
  );
}

export function SpeedUpChart({
  report: { cases, members },
}: {
  report: ValidationReport;
}): ReactNode {
  const rows = cases.filter(({ seconds }) => seconds.member > 0).toReversed();
  const y = rows.map((_, place) => place);
  const ratios = rows.map(({ seconds }) => seconds.solver / seconds.member);
  return (
    <Chart
      id="speed"
      title="Speed-up over the solver"
      x={{ label: 'Solver’s processor time / surrogate’s', scale: 'log', include: [1] }}
      y={{ label: 'Initial state', categories: rows.length ? rows.map(({ name }) => name) : [''] }}
      series={[
        { name: 'one member', color: ENSEMBLE_COLOR, style: 'dots', x: ratios, y },
        {
          name: `all ${formatCount(members, 'member')}`,
          color: seriesColor(1),
          style: 'rings',
          x: ratios.map((ratio) => ratio / members),
          y,
        },
      ]}
    />
  );
}

export function AllCases({ cases: all }: { cases: Cases }): ReactNode {
  const cases = all.filter(({ moments }) => Object.keys(moments).length);
  const resting = cases.filter(({ expansion }) => !expansion);
  const expanding = cases.filter(({ expansion }) => expansion);
  if (!cases.length) return null;
  return (
    <Section title="All initial states">
      <Columns count={3}>
        {resting.length > 0 &&
          ['number', 'energy'].map((key) => <MomentOfAll key={key} cases={resting} moment={key} />)}
        <CoverageChart cases={cases} />
        {expanding.length > 0 && <Attractor cases={expanding} />}
        {resting.map((one, place) =>
          harmonicGroups(one)
            .slice(0, 1)
            .map((keys) => (
              <MomentsChart
                key={place}
                title={`M_{nlm}, ${one.name}`}
                label="M_{nlm}"
                chosen={one}
                keys={keys}
              />
            )),
        )}
      </Columns>
    </Section>
  );
}
