import './compare.css';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatNumber, formatValue } from '../design/format.js';
import { Panel } from '../design/layout.js';
import { Table, type Column } from '../table/table.js';
import type { Entry } from './entry.js';

interface Line {
  readonly label: string;
  /** What its label stands for. */
  readonly hint?: string;
  cell(entry: Entry): ReactNode;
}

function LineTable(props: {
  title: string;
  heading: string;
  entries: readonly Entry[];
  lines: readonly Line[];
}): ReactNode {
  const { title, heading, entries, lines } = props;
  const columns: Column<Line>[] = [
    { key: 'label', label: heading, cell: ({ label, hint }) => <code title={hint}>{label}</code> },
    ...entries.map((entry) => ({
      key: String(entry.listed.id),
      label: entry.name,
      cell: ({ cell }: Line) => cell(entry),
    })),
  ];
  return (
    <Panel title={title}>
      {lines.length ? (
        <div className="compared">
          <Table label={title} columns={columns} rows={lines} keyOf={({ label }) => label} />
        </div>
      ) : (
        <p className="muted">None.</p>
      )}
    </Panel>
  );
}

export function DifferenceTable({ entries }: { entries: readonly Entry[] }): ReactNode {
  const lines = Object.keys(entries[0]?.differences ?? {}).map((field): Line => ({
    label: field,
    cell: ({ differences: { [field]: value } }) =>
      value === null ? (
        <span className="muted">not set</span>
      ) : (
        <code>{typeof value === 'number' ? value : formatValue(value)}</code>
      ),
  }));
  return <LineTable title="Fields that differ" heading="Field" entries={entries} lines={lines} />;
}

function checkLine(name: string, hint: string): Line {
  return {
    label: name,
    hint,
    cell({ checks }) {
      const check = checks.find((each) => each.name === name);
      if (!check) return '–';
      return (
        <>
          {check.value === null ? 'not measurable' : formatNumber(check.value, 3)}{' '}
          {check.passed === false && <Badge state="failed" />}
        </>
      );
    },
  };
}

export function ResultTable({ entries }: { entries: readonly Entry[] }): ReactNode {
  const labels = new Map(
    entries.flatMap(({ checks }) => checks.map(({ name, label }) => [name, label])),
  );
  const lines: Line[] = [
    { label: 'verdict', cell: ({ outcome }) => (outcome ? <Badge state={outcome} /> : '–') },
    { label: 'trials', cell: ({ trials }) => formatNumber(trials) },
    ...[...labels].map(([name, label]) => checkLine(name, label)),
  ];
  return <LineTable title="Results" heading="Figure" entries={entries} lines={lines} />;
}
