import { splitKey } from '@ektlab/grids/keys';
import type { Comparison, ValidationCase, ValidationReport } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { formatCount } from '../design/format.js';
import { Columns, Notice } from '../design/layout.js';
import { comparisonSeries, ENSEMBLE_COLOR, overlaid } from '../physics/comparisons.js';
import { momentOverTime, overTime } from '../physics/quantities.js';
import { OfWholePlasma, type ShownSpecies } from '../physics/species.js';
import { usePages } from '../table/pages.js';
import { drawnCase } from './breakdowns.js';
import { Attractor, harmonicGroups, momentCurves } from './case-moments.js';
import { speciesCase } from './species-case.js';

type Cases = readonly ValidationCase[];

/** `cases` are those on show, out of `total`. */
function momentOfAll(cases: Cases, total: number, key: string): ReactNode {
  const frame = momentOverTime(cases[0], key);
  const count = `${cases.length < total ? `${cases.length} of ` : ''}${formatCount(total, 'state')}`;
  const curves = overlaid(
    cases.map(({ name, times, moments }) => [name, comparisonSeries(times, moments[key])]),
  );
  return <Chart key={key} {...frame} {...curves} title={`${frame.title}, ${count}`} />;
}

/** For each value, whether the solver's lies within `half` of the mean. */
function hitsOf({ mean, solver }: Comparison, half: readonly number[]): boolean[] {
  return half.map((reach, i) => Math.abs(mean[i] - solver[i]) <= reach);
}

function momentHits({ moments }: ValidationCase, width: 'band' | 'error'): boolean[] {
  const all = Object.entries(moments);
  const banded = all.filter(([, { band }]) => band);
  const judged = banded.length
    ? banded
    : all.filter(([key]) => ['invP', 'number', 'p2'].includes(splitKey(key).name));
  return judged.flatMap(([, moment]) => hitsOf(moment, moment[width] ?? []).slice(1));
}

function distributionHits({ profiles }: ValidationCase): boolean[] {
  return profiles
    .filter(({ quantity }) => splitKey(quantity).name === 'f')
    .flatMap(({ frames }) => frames.slice(1))
    .flatMap((frame) => hitsOf(frame, frame.error));
}

const COVERAGES = [
  ['moments, 95% band', 'dots', (one: ValidationCase) => momentHits(one, 'band')],
  ['moments, jackknife', 'rings', (one: ValidationCase) => momentHits(one, 'error')],
  ['f, jackknife', 'crosses', distributionHits],
] as const;

function CoverageChart({ cases }: { cases: Cases }): ReactNode {
  const rows = cases.toReversed();
  const series = COVERAGES.map(([name, style, hitsIn], place) => {
    const hits = rows.map(hitsIn);
    const y = [...hits.keys()].filter((row) => hits[row].length);
    const x = y.map((row) => (100 * hits[row].filter(Boolean).length) / hits[row].length);
    return { name, color: seriesColor(place), style, x, y };
  });
  return (
    <Chart
      id="coverage"
      title="Band coverage"
      x={{ label: 'Solver’s values inside, t > 0 (%)', include: [0, 100] }}
      y={{ label: 'Initial state', categories: rows.map(({ name }) => name) }}
      series={series}
    />
  );
}

function SpeedUpChart({ report: { cases, members } }: { report: ValidationReport }): ReactNode {
  const rows = cases.filter(({ seconds }) => seconds.member > 0).toReversed();
  const y = rows.map((_, place) => place);
  const x = rows.map(({ seconds }) => seconds.solver / seconds.member);
  const ofAll = { name: `all ${formatCount(members, 'member')}`, x: x.map((one) => one / members) };
  return (
    <Chart
      id="speed"
      title="Speed-up over the solver"
      x={{ label: 'Solver’s processor time / surrogate’s', scale: 'log', include: [1] }}
      y={{ label: 'Initial state', categories: rows.map(({ name }) => name) }}
      series={[
        { name: 'one member', color: ENSEMBLE_COLOR, style: 'dots', x, y },
        { ...ofAll, color: seriesColor(1), style: 'rings', y },
      ]}
    />
  );
}

function FirstHarmonics({ chosen }: { chosen: ValidationCase }): ReactNode {
  const [keys, ...others] = harmonicGroups(chosen);
  if (!keys) return null;
  const note = `${keys.length} of the ${[keys, ...others].flat().length} moments. “Moments” has them all.`;
  const frame = overTime(chosen, `M_{nlm}, ${chosen.name}`, 'M_{nlm}');
  return <Chart {...frame} {...momentCurves(chosen, keys)} note={others.length ? note : ''} />;
}

export function AllCases(props: { report: ValidationReport; species: ShownSpecies }): ReactNode {
  const { report, species } = props;
  const all = report.cases.map(drawnCase);
  const cases = all.filter(({ moments }) => Object.keys(moments).length);
  const lost = all.filter((one) => !cases.includes(one)).map(({ name }) => name);
  const inBox = cases.filter(({ expansion }) => !expansion).map((one) => speciesCase(one, species));
  const resting = usePages('resting', inBox, 'states in a box');
  const bjorken = cases.filter(({ expansion }) => expansion);
  const expanding = usePages('expanding', bjorken, 'expanding states');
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
          ['number', 'energy'].map((key) => momentOfAll(resting.shown, inBox.length, key))}
        <OfWholePlasma>
          {species && inBox.length > 0 && momentOfAll(resting.shown, inBox.length, 'quarkShare')}
          <CoverageChart cases={cases} />
          <SpeedUpChart report={report} />
        </OfWholePlasma>
        {expanding.shown.length > 0 && <Attractor cases={expanding.shown} />}
        {resting.shown.map((one) => (
          <FirstHarmonics key={one.name} chosen={one} />
        ))}
      </Columns>
    </>
  );
}
