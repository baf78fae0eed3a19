import { useMemo, type ReactNode } from 'react';
import type { Batches, BatchEvent, ListedResult } from '../../src/protocol/events.js';
import { Fetched } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { formatCount } from '../design/format.js';
import { Notice, Section } from '../design/layout.js';
import { FilterBox } from '../table/filter-box.js';
import { parseFilter } from '../table/filter.js';
import { useUrlState } from '../url-state/url-state.js';
import { BatchCharts } from './batch-charts.js';
import { batchFilter, columnsOf, rowsOf } from './batch-columns.js';
import { BatchTable, type BatchProps } from './batch-table.js';
import { NearestTimeNotice, TimeSlider, timeSymbol, useWantedTime } from './event-time.js';
import { Pending } from './pending.js';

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

function Batch(props: BatchViewProps & { batches: Batches }): ReactNode {
  const { batches, runs, onOpen } = props;
  const [wanted] = useWantedTime();
  const [filter] = useUrlState('filter');
  const rows = useMemo(() => rowsOf(batches), [batches]);
  const columns = useMemo(() => columnsOf(batches, rows), [batches, rows]);
  const { test, problems } = parseFilter(filter, batchFilter(columns));
  const shown = rows.filter(test);

  const own = batches.runs.map(({ run, events }) => ({ run, count: events.length }));
  const areRunsCurrent = JSON.stringify(own.map(({ run }) => run)) === JSON.stringify(runs);
  const symbol = timeSymbol(rows.map(({ geometry }) => geometry));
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
      {hasTimes && <TimeSlider times={batches.times} symbol={symbol} />}
    </>
  );
  return (
    <Section title="Batch" controls={controls}>
      <Pending isCurrent={areRunsCurrent && batches.wanted === wanted}>
        {hasTimes && <NearestTimeNotice run={runs[0]} times={batches.times} symbol={symbol} />}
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
          of={{ run: runs.join(', '), [`${symbol} (fm)`]: batches.time, filter: filter.trim() }}
        >
          <BatchCharts rows={shown} columns={columns} runs={own} onOpen={onOpen} />
          <BatchTable rows={shown} columns={columns} onOpen={onOpen} />
        </Subject>
      </Pending>
    </Section>
  );
}

/** All the events of a run, or of two runs laid over each other. */
export function BatchView(props: BatchViewProps): ReactNode {
  const [wanted] = useWantedTime();
  const query = new URLSearchParams(props.runs.map((run) => ['run', run]));
  if (wanted !== undefined) query.set('time', String(wanted));
  // It changes with any file, so that nothing is shown from the cache for a batch that has changed.
  const stamp = props.events.reduce((sum, { modifiedAt }) => sum + 1 + (modifiedAt % 1e9), 0);
  return (
    <Fetched<Batches> path={`events/batches?${query}&at=${stamp}`} revision="" inSeries>
      {(batches) => <Batch {...props} batches={batches} />}
    </Fetched>
  );
}
