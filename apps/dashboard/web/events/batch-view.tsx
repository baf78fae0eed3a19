import { useMemo, type ReactNode } from 'react';
import type { Batches, BatchEvent, ListedResult } from '../../src/protocol/events.js';
import type { SpectraOrder } from '../../src/protocol/spectra.js';
import { Fetched } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { formatCount } from '../design/format.js';
import { Notice, Section } from '../design/layout.js';
import { FilterBox } from '../table/filter-box.js';
import { parseFilter } from '../table/filter.js';
import { useUrlState } from '../url-state/url-state.js';
import { BatchCharts } from './batch-charts.js';
import { batchFilter, columnsOf, rowsOf, type BatchRow } from './batch-columns.js';
import { MeanProfiles } from './batch-profiles.js';
import { BatchTable, type BatchProps } from './batch-table.js';
import {
  CoordinateSlider,
  factOf,
  NearestNotice,
  timeCoordinate,
  useWanted,
} from './coordinates.js';
import { Pending } from './pending.js';
import { SpectraSections } from './spectra-sections.js';

interface BatchViewProps extends Pick<BatchProps, 'onOpen'> {
  readonly runs: readonly string[];
  /** Those of these runs. */
  readonly events: readonly ListedResult[];
}

/** How many events of the first run the second lacks, or has another event under the name of. */
function countStrangers({ runs: [first, second], names }: Batches): number {
  const others = new Map(second.events.map((each) => [each.event, each]));
  const energy = names.indexOf('energy');
  function differ(a: BatchEvent, b: BatchEvent | undefined): boolean {
    if (!b) return true;
    if (!a.first || !b.first) return false;
    if (a.header && b.header && JSON.stringify(a.header) !== JSON.stringify(b.header)) return true;
    const isComparable = a.geometry === b.geometry && a.firstTime === b.firstTime;
    return isComparable && Math.abs(a.first[energy] / b.first[energy] - 1) > 1e-4;
  }
  return first.events.filter((each) => differ(each, others.get(each.event))).length;
}

/** It changes with any file, so that nothing is shown from the cache for a batch that has changed. */
function stampOf(events: readonly ListedResult[]): string {
  return String(events.reduce((sum, { modifiedAt }) => sum + 1 + (modifiedAt % 1e9), 0));
}

function queryOf({ runs, events }: BatchViewProps, time: number | undefined): string {
  const query = new URLSearchParams(runs.map((run) => ['run', run]));
  if (time !== undefined) query.set('time', String(time));
  return `${query}&at=${stampOf(events)}`;
}

/** Without a filter it names no event, and so stays the same while a batch grows. */
function spectraOrder(runs: readonly string[], filtered?: readonly BatchRow[]): SpectraOrder {
  const eventsOf = (run: string): string[] | undefined =>
    filtered?.filter((row) => row.run === run).map(({ event }) => event);
  return { runs: runs.map((run) => ({ run, events: eventsOf(run) })) };
}

function Batch(props: BatchViewProps & { batches: Batches }): ReactNode {
  const { batches, runs, onOpen } = props;
  const [wanted] = useWanted('tau');
  const [filter] = useUrlState('filter');
  const rows = useMemo(() => rowsOf(batches), [batches]);
  const columns = useMemo(() => columnsOf(batches, rows), [batches, rows]);
  const { test, problems } = parseFilter(filter, batchFilter(columns));
  const shown = rows.filter(test);

  const own = batches.runs.map(({ run, events }) => ({ run, count: events.length }));
  const areRunsCurrent = JSON.stringify(own.map(({ run }) => run)) === JSON.stringify(runs);
  const times = timeCoordinate(
    batches.times,
    rows.map(({ geometry }) => geometry),
  );
  // z and η cannot share an axis, so the first event on slices decides which of them is drawn.
  const geometry = rows.find(({ slices }) => slices)?.geometry;
  const sliced = shown.filter((row) => row.slices && row.geometry === geometry);
  const hasTimes = areRunsCurrent && batches.times.length > 0;
  const strangers = own.length > 1 ? countStrangers(batches) : 0;
  const failed = rows.filter(({ error }) => error).length;
  const controls = (
    <>
      <FilterBox
        count={areRunsCurrent ? { shown: shown.length, total: rows.length } : undefined}
        noun="event"
        example="centrality<20 v2>0.01"
      />
      {hasTimes && <CoordinateSlider of={times} />}
    </>
  );
  return (
    <Section title="Batch" controls={controls}>
      <Pending isCurrent={areRunsCurrent && batches.wanted === wanted}>
        {hasTimes && <NearestNotice run={runs[0]} of={times} />}
        {problems.map((problem) => (
          <Notice key={problem} fault>
            {problem}
          </Notice>
        ))}
        {failed > 0 && (
          <Notice>
            {formatCount(failed, 'event')} failed or cannot be read. The column “problem” says why.
          </Notice>
        )}
        {strangers > 0 && (
          <Notice>
            These runs are not of one batch: for {formatCount(strangers, 'event')} of {own[0].run},{' '}
            {own[1].run} has no event of that name, or a different one.
          </Notice>
        )}
        <Subject
          of={{ run: runs.join(', '), ...factOf(times, batches.time), filter: filter.trim() }}
        >
          <BatchCharts rows={shown} columns={columns} runs={own} onOpen={onOpen} />
          <BatchTable rows={shown} columns={columns} onOpen={onOpen} />
          {geometry && hasTimes && (
            <MeanProfiles rows={sliced} geometry={geometry} query={queryOf(props, batches.time)} />
          )}
          {hasTimes && rows.some(({ hasSpectra }) => hasSpectra) && (
            <SpectraSections
              order={spectraOrder(runs, shown.length < rows.length ? shown : undefined)}
              revision={stampOf(props.events)}
              times={times}
              time={times.nearest(wanted)}
            />
          )}
        </Subject>
      </Pending>
    </Section>
  );
}

/** All the events of a run, or of two runs laid over each other. */
export function BatchView(props: BatchViewProps): ReactNode {
  const [wanted] = useWanted('tau');
  return (
    <Fetched<Batches> path={`events/batches?${queryOf(props, wanted)}`} revision="" inSeries>
      {(batches) => <Batch {...props} batches={batches} />}
    </Fetched>
  );
}
