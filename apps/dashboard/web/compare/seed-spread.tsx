import type { ReactNode } from 'react';
import type { MomentErrors, TrialDetail } from '../../src/protocol/resources.js';
import { useResources } from '../api/resources.js';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { EPOCH_AXIS } from '../chart/loss-chart.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { Columns, Panel, Section } from '../design/layout.js';
import { timeAxis } from '../physics/quantities.js';
import { LineTable, type Line } from '../table/line-table.js';
import { usePages } from '../table/pages.js';
import { figuresOf } from './compare-tables.js';
import type { Picked } from './entry.js';
import { alikeSearches, type AlikeSearches } from './searches.js';
import { bestSoFar, commonPoints, seedGroupsOf, spreadOf, type Points } from './seeds.js';

type Group = readonly Picked[];

const HEIGHT = 300;
const NOTE = 'A curve goes as far as every one of its seeds does.';

const nameOf = ([first, ...others]: Group): string =>
  `${first.name} and ${others.length > 1 ? `${others.length} more` : others[0].name}`;

/** For each group, the mean of the curves that its experiments have, if two or more have one. */
function meansOf(
  groups: readonly Group[],
  curveOf: (experiment: Picked) => Points | undefined,
): Series[] {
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
function withShade(axis: Axis, series: readonly Series[]): Axis {
  if (axis.scale !== 'log') return axis;
  const include = series.flatMap(({ y, band = [] }) =>
    y.flatMap((mean, i) => [Math.max(mean - band[i], mean / 3), mean + band[i]]),
  );
  return { ...axis, include };
}

function SearchMeans(props: AlikeSearches<Picked> & { groups: readonly Group[] }): ReactNode {
  const { subject, own, axis, searches, groups } = props;
  const leaders = searches.flatMap(({ entry, improvements }) =>
    improvements.slice(-1).map(({ trialId }) => ({ entry, trialId })),
  );
  const details = useResources<TrialDetail>(leaders.map(({ trialId }) => `trials/${trialId}`));
  const histories = meansOf(groups, (experiment) => {
    const search = searches.find(({ entry }) => entry === experiment);
    return search && bestSoFar(search);
  });
  const curves = meansOf(groups, (experiment) => {
    const curve = details[leaders.findIndex(({ entry }) => entry === experiment)]?.value?.curve;
    return curve && { x: curve.epoch, y: curve.validationLoss };
  });
  return (
    <>
      <Chart
        id={`history.${subject}`}
        title={`Mean best so far, ${subject}`}
        height={HEIGHT}
        x={{ label: 'Trial', integer: true }}
        y={withShade(axis, histories)}
        series={histories}
        note={NOTE}
      />
      <Chart
        id="loss"
        title={`Mean of the best trials, ${subject}`}
        height={HEIGHT}
        x={own ? { ...EPOCH_AXIS, label: 'Step' } : EPOCH_AXIS}
        y={withShade(own ? axis : { label: 'Validation loss', scale: 'log' }, curves)}
        series={curves}
        note={NOTE}
      />
    </>
  );
}

function ErrorMeans({ groups }: { groups: readonly Group[] }): ReactNode {
  const validated = groups.flat().filter(({ outcome }) => outcome);
  const resources = useResources<MomentErrors>(
    validated.map(({ listed }) => `experiments/${listed.id}/errors`),
  );
  const series = meansOf(groups, (experiment) => {
    const states = resources[validated.indexOf(experiment)]?.value ?? [];
    // Both sides begin with the same state.
    const { x, values } = commonPoints(
      states.map(({ times, errors }) => ({ x: times.slice(1), y: errors.slice(1) })),
    );
    return { x, y: values.map((errors) => Math.max(...errors)) };
  });
  if (!series.length) return null;
  const times = series.flatMap(({ x }) => x).sort((a, b) => a - b);
  return (
    <Chart
      id="errors"
      title="Mean error of the moments over time"
      height={HEIGHT}
      x={timeAxis({ expansion: false, times })}
      y={withShade({ label: 'Largest relative error', scale: 'log' }, series)}
      series={series}
      note={`Each seed gives the error of its worst held-out state in a box. ${NOTE}`}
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
  const lines: Line<Group>[] = [
    {
      label: <code>seeds</code>,
      cell: (group) =>
        group.map(({ name, differences }) => `${differences.seed} (${name})`).join(', '),
    },
    ...studies.map((study) => ({
      label: <code>best trial{studies.length > 1 && `, ${study}`}</code>,
      cell: (group: Group) => spreadText(group.map(({ bestLoss }) => bestLoss[study])),
    })),
    ...figuresOf(all).map(({ name, label }) => ({
      label,
      cell: (group: Group) => spreadText(group.map(({ figures }) => figures[name])),
    })),
  ];
  return (
    <Panel title={title}>
      <LineTable label={title} heading="Figure" items={groups} nameOf={nameOf} lines={lines} />
    </Panel>
  );
}

/** The mean and spread of those experiments that differ only in their seed. */
export function SeedSpread({ picked }: { picked: readonly Picked[] }): ReactNode {
  const { shown: groups, pager } = usePages('seeds', seedGroupsOf(picked), 'sets of seeds');
  if (!groups.length) return null;
  return (
    <Section title="Over seeds">
      {pager}
      <Subject
        of={{
          experiments: groups
            .flat()
            .map(({ name }) => name)
            .join(', '),
        }}
      >
        <Columns count={2}>
          {alikeSearches(groups.flat()).map((alike) => (
            <SearchMeans key={alike.subject} {...alike} groups={groups} />
          ))}
          <ErrorMeans groups={groups} />
        </Columns>
      </Subject>
      <MeanTable groups={groups} />
    </Section>
  );
}
