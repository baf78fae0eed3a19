import type { ReactNode } from 'react';
import type { Points, Series } from '../chart/chart-spec.js';
import { Chart, type ChartFrame } from '../chart/chart.js';
import { EPOCH_AXIS } from '../chart/loss-chart.js';
import { objectiveAxis } from '../chart/objective.js';
import { commonPoints, spreadOf } from '../chart/spread.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber, sentences } from '../design/format.js';
import { Columns, Panel, Section } from '../design/layout.js';
import { LineTable } from '../table/line-table.js';
import { usePages } from '../table/pages.js';
import { figureLines } from './compare-tables.js';
import { errorFrame, useErrors } from './error-charts.js';
import { alikeSearches, useLeaders, type AlikeSearches, type Entry } from './searches.js';
import { bestSoFar, seedGroupsOf } from './seeds.js';

type Group = readonly Entry[];

const NOTE = 'A curve goes as far as every one of its seeds does.';

const nameOf = ([first, ...others]: Group): string =>
  `${first.name} and ${others.length > 1 ? `${others.length} more` : others[0].name}`;

/** For each group, the mean of the curves that its experiments have, if two or more have one. */
function meansOf(groups: readonly Group[], curveOf: (each: Entry) => Points | undefined): Series[] {
  return groups.flatMap((group, place) => {
    const curves = group.flatMap((each) => curveOf(each) ?? []).filter(({ x }) => x.length);
    if (curves.length < 2) return [];
    const { x, values } = commonPoints(curves);
    const spreads = values.map(spreadOf);
    const count =
      curves.length < group.length ? `${curves.length} of ${group.length}` : group.length;
    return {
      name: `${nameOf(group)}, mean of ${count} seeds`,
      color: seriesColor(place),
      style: 'line',
      x,
      y: spreads.map(({ mean }) => mean),
      band: spreads.map(({ deviation }) => deviation),
      bandName: 'standard deviation over seeds',
    };
  });
}

/** A log axis follows the values alone, but here the shade is what the reader has come for. */
function MeanChart(props: ChartFrame & { series: Series[]; note?: string }): ReactNode {
  const include = props.series.flatMap(({ y, band = [] }) =>
    y.flatMap((mean, i) => [Math.max(mean - band[i], mean / 3), mean + band[i]]),
  );
  const y = props.y.scale === 'log' ? { ...props.y, include } : props.y;
  return <Chart {...props} y={y} height={300} note={sentences(props.note, NOTE)} />;
}

function SearchMeans(props: AlikeSearches & { groups: readonly Group[] }): ReactNode {
  const { subject, own, frame, searches, groups } = props;
  const leaders = useLeaders(searches);
  const histories = meansOf(groups, (experiment) => {
    const search = searches.find(({ entry }) => entry === experiment);
    return search && bestSoFar(search);
  });
  const curves = meansOf(groups, (experiment) => {
    const curve = leaders.find(({ entry }) => entry === experiment)?.detail.value?.curve;
    return curve && { x: curve.epoch, y: curve.validationLoss };
  });
  return (
    <>
      <MeanChart {...frame} title={`Mean best so far, ${subject}`} series={histories} />
      <MeanChart
        id="loss"
        title={`Mean of the best trials, ${subject}`}
        x={own ? { ...EPOCH_AXIS, label: 'Step' } : EPOCH_AXIS}
        y={objectiveAxis({ own })}
        series={curves}
      />
    </>
  );
}

function ErrorMeans({ groups }: { groups: readonly Group[] }): ReactNode {
  const validated = groups.flat().filter(({ outcome }) => outcome);
  const errors = useErrors(validated);
  const series = meansOf(groups, (experiment) => {
    const { x, values } = commonPoints(errors[validated.indexOf(experiment)]?.curves ?? []);
    return { x, y: values.map((ofStates) => Math.max(...ofStates)) };
  });
  if (!series.length) return null;
  return (
    <MeanChart
      {...errorFrame(series)}
      title="Mean error of the moments over time"
      series={series}
      note="Each seed gives the error of its worst held-out state in a box."
    />
  );
}

function spreadText(values: readonly (number | null | undefined)[]): string {
  const known = values.filter((value) => typeof value === 'number');
  if (!known.length) return '–';
  const { mean, deviation } = spreadOf(known);
  const spread = known.length > 1 ? ` ± ${formatNumber(deviation, 2)}` : '';
  const count = known.length < values.length ? ` (${known.length} of ${values.length} seeds)` : '';
  return formatNumber(mean, 3) + spread + count;
}

function MeanTable({ groups }: { groups: readonly Group[] }): ReactNode {
  const title = 'Mean ± standard deviation';
  const all = groups.flat();
  const studies = [...new Set(all.flatMap(({ bestLoss }) => Object.keys(bestLoss)))];
  const seedsOf = (group: Group): string =>
    group.map(({ name, differences }) => `${differences.seed} (${name})`).join(', ');
  const spreads = (valueOf: (each: Entry) => number | null): string[] =>
    groups.map((group) => spreadText(group.map(valueOf)));
  const lines = [
    [<code>seeds</code>, ...groups.map(seedsOf)],
    ...studies.map((study) => [
      <code>best trial{studies.length > 1 && `, ${study}`}</code>,
      ...spreads(({ bestLoss }) => bestLoss[study]),
    ]),
    ...figureLines(all, (name) => spreads(({ figures }) => figures[name])),
  ];
  return (
    <Panel title={title}>
      <LineTable label={title} headings={['Figure', ...groups.map(nameOf)]} lines={lines} />
    </Panel>
  );
}

/** The mean and spread of those experiments that differ only in their seed. */
export function SeedSpread({ picked }: { picked: readonly Entry[] }): ReactNode {
  const { shown: groups, pager } = usePages('seeds', seedGroupsOf(picked), 'sets of seeds');
  if (!groups.length) return null;
  const all = groups.flat();
  return (
    <Section title="Over seeds">
      {pager}
      <Subject of={{ experiments: all.map(({ name }) => name).join(', ') }}>
        <Columns count={2}>
          {alikeSearches(all).map((alike) => (
            <SearchMeans key={alike.subject} {...alike} groups={groups} />
          ))}
          <ErrorMeans groups={groups} />
        </Columns>
      </Subject>
      <MeanTable groups={groups} />
    </Section>
  );
}
