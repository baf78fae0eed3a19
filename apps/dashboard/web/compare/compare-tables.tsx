import { Fragment, type ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatNumber } from '../design/format.js';
import { Panel } from '../design/layout.js';
import { LineTable, type Line } from '../table/line-table.js';
import type { Entry, Picked } from './entry.js';

/** A long name breaks after its dots. */
function FieldName({ name }: { name: string }): ReactNode {
  return (
    <code>
      {name.split(/(?<=\.)/).map((part, at) => (
        <Fragment key={at}>
          {part}
          <wbr />
        </Fragment>
      ))}
    </code>
  );
}

/** As YAML on one line. Nothing is rounded, so values that differ never look alike. */
function settingText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(settingText).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(([key, item]) => `${key}: ${settingText(item)}`);
  return `{${entries.join(', ')}}`;
}

export function DifferenceTable({ entries }: { entries: readonly Entry[] }): ReactNode {
  const title = 'Fields that differ';
  const lines = Object.keys(entries[0]?.differences ?? {}).map((field): Line<Entry> => ({
    label: <FieldName name={field} />,
    cell: ({ differences: { [field]: value } }) =>
      value === null ? <span className="muted">none</span> : <code>{settingText(value)}</code>,
  }));
  return (
    <Panel title={title}>
      {lines.length ? (
        <LineTable
          label={title}
          heading="Field"
          items={entries}
          nameOf={({ name }) => name}
          lines={lines}
        />
      ) : (
        <p className="muted">None.</p>
      )}
    </Panel>
  );
}

/** The figures that any of the experiments has, each with a label for its line of a table. */
export function figuresOf(picked: readonly Picked[]): { name: string; label: ReactNode }[] {
  const hints = new Map(
    picked.flatMap(({ checks }) => checks.map(({ name, label }) => [name, label])),
  );
  return [...hints].map(([name, hint]) => ({ name, label: <code title={hint}>{name}</code> }));
}

function checkCell({ checks }: Entry, name: string): ReactNode {
  const check = checks.find((each) => each.name === name);
  if (!check) return '–';
  return (
    <>
      {check.value === null ? 'not measurable' : formatNumber(check.value, 3)}{' '}
      {check.passed === false && <Badge state="failed" />}
    </>
  );
}

export function ResultTable({ entries }: { entries: readonly Entry[] }): ReactNode {
  const lines: Line<Entry>[] = [
    {
      label: <code>verdict</code>,
      cell: ({ outcome }) => (outcome ? <Badge state={outcome} /> : '–'),
    },
    { label: <code>trials</code>, cell: ({ trials }) => formatNumber(trials) },
    ...figuresOf(entries).map(({ name, label }) => ({
      label,
      cell: (entry: Entry) => checkCell(entry, name),
    })),
  ];
  return (
    <Panel title="Results">
      <LineTable
        label="Results"
        heading="Figure"
        items={entries}
        nameOf={({ name }) => name}
        lines={lines}
      />
    </Panel>
  );
}
