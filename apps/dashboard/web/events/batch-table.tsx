import type { ReactNode } from 'react';
import { captioned, toCsv } from '../chart/csv.js';
import { SaveButton } from '../chart/figure.js';
import { useSubject } from '../chart/subject.js';
import { Panel } from '../design/layout.js';
import { Table, useSorting, type Column } from '../table/table.js';
import type { BatchColumn, BatchRow } from './batch-columns.js';
import { energyUnit } from './observable-names.js';

export interface BatchProps {
  readonly rows: readonly BatchRow[];
  readonly columns: readonly BatchColumn[];
  onOpen(row: BatchRow): void;
}

const TITLE = 'Table of events';

const SLICE_NOTE =
  ' Observables are of the slice nearest 0, and those with “laboratory.” of all slices, in GeV.';

function noteOn(rows: readonly BatchRow[]): string {
  const geometries = [...new Set(rows.flatMap(({ geometry }) => geometry ?? []))];
  const units = geometries.map(
    (each) => energyUnit(each) + (geometries.length > 1 ? ` (${each})` : ''),
  );
  return (
    'Columns that begin with “first.” are at the first time. Centrality is the percentile of first.energy.' +
    (units.length ? ` Energies are in ${units.join(' and ')}.` : '') +
    (rows.some(({ slices }) => slices) ? SLICE_NOTE : '')
  );
}

export function BatchTable({ rows, columns, onOpen }: BatchProps): ReactNode {
  const sorted = useSorting('sort', 'event', columns.map(tableColumn), rows);
  const caption = { title: TITLE, subject: useSubject(), note: noteOn(rows) };

  function csvText(): string {
    const cells = sorted.rows.map((row) => columns.map(({ cellOf }) => cellOf(row)));
    return toCsv(captioned([columns.map(({ key }) => key), ...cells], caption));
  }

  function tableColumn({ key, texts, cellOf }: BatchColumn): Column<BatchRow> {
    const link = (row: BatchRow): ReactNode => (
      <button className="event-name" onClick={() => onOpen(row)}>
        {row.event}
      </button>
    );
    return {
      key,
      label: key,
      numeric: !texts,
      value: cellOf,
      cell: key === 'event' ? link : undefined,
    };
  }

  const tools = (
    <span className="row tools">
      <SaveButton format="CSV" caption={caption} text={csvText} />
    </span>
  );
  return (
    <Panel title={TITLE} controls={tools} note={caption.note}>
      <Table {...sorted} label="Events" window={12} keyOf={({ run, event }) => `${run}/${event}`} />
    </Panel>
  );
}
