import type { ReactNode } from 'react';
import type { Axis } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { Input } from '../design/fields.js';
import { formatCount } from '../design/format.js';
import { Columns } from '../design/layout.js';
import { useUrlSelect, useUrlState } from '../url-state/url-state.js';
import type { BatchColumn, BatchRow } from './batch-columns.js';
import type { BatchProps } from './batch-table.js';
import { classMeans, defaultEdges, parseEdges } from './centrality.js';
import { NOISE } from './map-scale.js';
import { LEAST_RANGE } from './observable-charts.js';

interface ChartsProps extends BatchProps {
  /** With how many events each has, whatever the filter. */
  readonly runs: readonly { readonly run: string; readonly count: number }[];
}

function numberIn({ cellOf }: BatchColumn, row: BatchRow): number {
  const value = cellOf(row);
  return typeof value === 'number' ? value : NaN;
}

/** An axis for a column. One that holds nothing but rounding noise is drawn flat. */
function axisOf(column: BatchColumn, rows: readonly BatchRow[], label = column.label): Axis {
  const isNoise = !rows.some((row) => Math.abs(numberIn(column, row)) > NOISE);
  return { label, scale: 'linear', include: isNoise ? LEAST_RANGE : [] };
}

function lackNote(count: number): string {
  return count ? ` Left out for lack of a value: ${formatCount(count, 'event')}.` : '';
}

/** Any column against another, with a series for each run; and the first one's means by centrality. */
export function BatchCharts({ rows, columns, runs, onOpen }: ChartsProps): ReactNode {
  const numeric = columns.filter(({ texts }) => !texts);
  const nameOf = ({ key }: BatchColumn): string => key;
  const [y, ySelect] = useUrlSelect('y', 'Plot', numeric, { nameOf, usual: 'v2' });
  const [x, xSelect] = useUrlSelect('x', 'Against', numeric, {
    nameOf,
    usual: 'first.eccentricity2',
  });
  const [typed, setTyped] = useUrlState('classes');
  const usual = defaultEdges(runs[0].count);
  const edges = parseEdges(typed);

  const byRun = runs.map(({ run }) => rows.filter((row) => row.run === run));
  const points = byRun.map((own) =>
    own.filter((row) => !Number.isNaN(numberIn(x, row) + numberIn(y, row))),
  );
  const classes = byRun.map((own) =>
    classMeans(
      own.map((row) => ({ centrality: row.centrality, value: numberIn(y, row) })),
      edges ?? usual,
    ),
  );
  const classNote =
    'Classes are percentiles of the first energy among all the events of a run.' +
    (classes.flat().some(({ count }) => count === 1) ? ' A class of one event has no bar.' : '') +
    lackNote(rows.filter((row) => Number.isNaN(numberIn(y, row))).length) +
    (typed.trim() && !edges
      ? ' The typed edges are not used. Give rising percentages, such as 0 10 40 100.'
      : '');
  return (
    <>
      <div className="row event-controls">
        {ySelect}
        {xSelect}
        <Input
          label="Class edges (%)"
          size={28}
          value={typed}
          placeholder={usual.join(' ')}
          onChange={setTyped}
        />
      </div>
      <Columns count={2}>
        <Chart
          id="scatter"
          title="Event by event"
          note={`A click opens the event.${lackNote(rows.length - points.flat().length)}`}
          height={320}
          x={axisOf(x, rows)}
          y={axisOf(y, rows)}
          series={points.map((own, place) => ({
            name: runs[place].run,
            color: seriesColor(place),
            style: place === 0 ? 'dots' : 'crosses',
            x: own.map((row) => numberIn(x, row)),
            y: own.map((row) => numberIn(y, row)),
            labels: own.map(({ event }) => event),
            onPick: (index) => onOpen(own[index]),
          }))}
        />
        <Chart
          id="classes"
          title="Means by centrality"
          note={classNote}
          height={320}
          x={{ label: 'centrality (%)', domain: [0, 100] }}
          y={axisOf(y, rows, `mean ${y.label}`)}
          series={classes.map((own, place) => ({
            name: runs[place].run,
            color: seriesColor(place),
            style: place === 0 ? 'joined' : 'rings',
            x: own.map(({ from, to }) => (from + to) / 2),
            y: own.map(({ mean }) => mean),
            error: own.map(({ error }) => error),
            errorName: 'standard error of the mean',
            labels: own.map(
              ({ from, to, count }) => `${from}–${to}%, ${formatCount(count, 'event')}`,
            ),
          }))}
        />
      </Columns>
    </>
  );
}
