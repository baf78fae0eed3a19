import type { Comparison, ValidationCase, ValidationReport } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { formatCount } from '../design/format.js';
import { Columns, Notice } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { COMPARISON_KEY, ENSEMBLE_COLOR, namedSeries } from '../physics/comparisons.js';
import { describeMoment, timeAxis } from '../physics/quantities.js';
import { usePages } from '../table/pages.js';
import { drawnCase } from './case-members.js';
import { harmonicGroups, MomentsChart } from './case-moments.js';

type Cases = readonly ValidationCase[];

/** Room for a line of text for each case. */
function heightFor(cases: Cases): number {
  return Math.max(260, 46 + 15 * cases.length);
}

/** `cases` are those on show, out of `total`. */
function MomentOfAll(props: { cases: Cases; total: number; moment: string }): ReactNode {
  const { cases, total, moment } = props;
  const share = cases.length < total ? `${cases.length} of ` : '';
  const { title, label } = describeMoment(moment);
  const series = cases.flatMap(({ name, times, moments }, place) =>
    namedSeries(times, moments[moment], name, seriesColor(place)),
  );
  return (
    <Chart
      id="time"
      title={`${title}, ${share}${formatCount(total, 'state')}`}
      x={timeAxis(cases[0])}
      y={{ label }}
      series={series}
      legend={COMPARISON_KEY}
    />
  );
}

export function Attractor({ cases }: { cases: Cases }): ReactNode {
  const series = cases.flatMap(({ name, moments: { wTilde, plOverE } }, place) => {
    const [mean, solver] = namedSeries(wTilde.mean, plOverE, name, seriesColor(place));
    return [mean, { ...solver, x: wTilde.solver }];
  });
  return <AttractorChart series={series} legend={COMPARISON_KEY} />;
}

/** For each value, whether the solver's lies within `half` of the mean. */
function hitsOf({ mean, solver }: Comparison, half: readonly number[]): boolean[] {
  return half.map((reach, i) => Math.abs(mean[i] - solver[i]) <= reach);
}

function momentHits({ moments }: ValidationCase, width: 'band' | 'error'): boolean[] {
  const banded = Object.values(moments).filter(({ band }) => band);
  const judged = banded.length
    ? banded
    : ['invP', 'number', 'p2'].flatMap((key) => moments[key] ?? []);
  return judged.flatMap((moment) => hitsOf(moment, moment[width] ?? []).slice(1));
}

function distributionHits({ profiles }: ValidationCase): boolean[] {
  const frames = profiles.find(({ quantity }) => quantity === 'f')?.frames ?? [];
  return frames.slice(1).flatMap((frame) => hitsOf(frame, frame.error));
}

function CoverageChart({ cases }: { cases: Cases }): ReactNode {
  const rows = cases.toReversed();
  const percentages = (hitsIn: (one: ValidationCase) => boolean[]): Pick<Series, 'x' | 'y'> => {
    const points = rows
      .map((one, y) => ({ hits: hitsIn(one), y }))
      .filter(({ hits }) => hits.length);
    return {
      x: points.map(({ hits }) => (100 * hits.filter(Boolean).length) / hits.length),
      y: points.map(({ y }) => y),
    };
  };
  const series: Series[] = [
    {
      name: 'moments, 95% band',
      color: ENSEMBLE_COLOR,
      style: 'dots',
      ...percentages((one) => momentHits(one, 'band')),
    },
    {
      name: 'moments, jackknife',
      color: seriesColor(1),
      style: 'rings',
      ...percentages((one) => momentHits(one, 'error')),
    },
    {
      name: 'f, jackknife',
      color: seriesColor(2),
      style: 'crosses',
      ...percentages(distributionHits),
    },
  ];
  return (
    <Chart
      id="coverage"
      title="Band coverage"
      height={heightFor(rows)}
      x={{ label: 'Solver’s values inside, t > 0 (%)', include: [0, 100] }}
      y={{ label: 'Initial state', categories: rows.map(({ name }) => name) }}
      series={series.filter(({ x }) => x.length > 0)}
    />
  );
}

function SpeedUpChart({ report: { cases, members } }: { report: ValidationReport }): ReactNode {
  const rows = cases.filter(({ seconds }) => seconds.member > 0).toReversed();
  const y = rows.map((_, place) => place);
  const ratios = rows.map(({ seconds }) => seconds.solver / seconds.member);
  return (
    <Chart
      id="speed"
      title="Speed-up over the solver"
      height={heightFor(rows)}
      x={{ label: 'Solver’s processor time / surrogate’s', scale: 'log', include: [1] }}
      y={{ label: 'Initial state', categories: rows.map(({ name }) => name) }}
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

function FirstHarmonics({ chosen }: { chosen: ValidationCase }): ReactNode {
  const [keys, ...others] = harmonicGroups(chosen);
  if (!keys) return null;
  const note = `${keys.length} of the ${[keys, ...others].flat().length} moments. “Moments” has them all.`;
  return (
    <MomentsChart
      title={`M_{nlm}, ${chosen.name}`}
      label="M_{nlm}"
      chosen={chosen}
      keys={keys}
      note={others.length ? note : undefined}
    />
  );
}

export function AllCases({ report }: { report: ValidationReport }): ReactNode {
  const all = report.cases.map(drawnCase);
  const cases = all.filter(({ moments }) => Object.keys(moments).length);
  const lost = all.filter((one) => !cases.includes(one)).map(({ name }) => name);
  const inBox = cases.filter(({ expansion }) => !expansion);
  const resting = usePages('resting', inBox, 'states in a box');
  const expanding = usePages(
    'expanding',
    cases.filter(({ expansion }) => expansion),
    'expanding states',
  );
  if (!cases.length) return <Notice>No member got anywhere on any state.</Notice>;
  return (
    <>
      {lost.length > 0 && (
        <Notice>
          No member got anywhere on {lost.join(', ')}, so there is no curve to draw. Choose such a
          state under “Moments” to see what broke.
        </Notice>
      )}
      {resting.pager}
      {expanding.pager}
      <Columns count={3}>
        {inBox.length > 0 &&
          ['number', 'energy'].map((key) => (
            <MomentOfAll key={key} cases={resting.shown} total={inBox.length} moment={key} />
          ))}
        <CoverageChart cases={cases} />
        <SpeedUpChart report={report} />
        {expanding.shown.length > 0 && <Attractor cases={expanding.shown} />}
        {resting.shown.map((one) => (
          <FirstHarmonics key={one.name} chosen={one} />
        ))}
      </Columns>
    </>
  );
}
