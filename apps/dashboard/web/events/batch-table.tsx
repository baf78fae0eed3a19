import type { ReactNode } from 'react';
import { downloadCsv } from '../chart/download.js';
import { useSubject } from '../chart/subject.js';
import { formatValue } from '../design/format.js';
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

function noteOn(rows: readonly BatchRow[]): string {
  const geometries = [...new Set(rows.flatMap(({ geometry }) => geometry ?? []))];
  const units = geometries.map(
    (each) => energyUnit(each) + (geometries.length > 1 ? ` (${each})` : ''),
  );
  return (
    'Columns that begin with “first.” are at the first time. Centrality is the percentile of first.energy.' +
    (units.length ? ` Energies are in ${units.join(' and ')}.` : '')
  );
}

export function BatchTable({ rows, columns, onOpen }: BatchProps): ReactNode {
  const sorted = useSorting('sort', 'event', columns.map(tableColumn), rows);
  const caption = { title: TITLE, subject: useSubject(), note: noteOn(rows) };

  function save(): void {
    const cells = sorted.rows.map((row) => columns.map(({ cellOf }) => cellOf(row)));
    downloadCsv(caption, [columns.map(({ key }) => key), ...cells]);
  }

  function tableColumn({ key, texts, cellOf }: BatchColumn): Column<BatchRow> {
    const cell = (row: BatchRow): ReactNode =>
      key === 'event' ? (
        <button className="event-name" onClick={() => onOpen(row)}>
          {row.event}
        </button>
      ) : (
        formatValue(cellOf(row))
      );
    return { key, label: key, numeric: !texts, sortValue: cellOf, cell };
  }

  const tools = (
    <span className="tools">
      <button aria-label="Download CSV" onClick={save}>
        CSV
      </button>
    </span>
  );
  return (
    <Panel title={TITLE} controls={tools}>
      <Table {...sorted} label="Events" window={12} keyOf={({ run, event }) => `${run}/${event}`} />
      <p className="note">{caption.note}</p>
    </Panel>
  );
}
