import { Fragment, type ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatFigure, formatNumber } from '../design/format.js';
import { Panel } from '../design/layout.js';
import { LineTable, type Line } from '../table/line-table.js';
import type { Entry } from './searches.js';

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

function settingCell(value: unknown): ReactNode {
  return value === null ? <span className="muted">none</span> : <code>{settingText(value)}</code>;
}

/** A line for each figure that any of the experiments has. */
export function figureLines(entries: readonly Entry[], cellsOf: (name: string) => Line): Line[] {
  const hints = new Map(
    entries.flatMap(({ checks }) => checks.map(({ name, label }) => [name, label])),
  );
  return [...hints].map(([name, hint]) => [<code title={hint}>{name}</code>, ...cellsOf(name)]);
}

function checkCell({ checks }: Entry, name: string): ReactNode {
  const check = checks.find((each) => each.name === name);
  if (!check) return '–';
  return (
    <>
      {formatFigure(check.value)} {check.passed === false && <Badge state="failed" />}
    </>
  );
}

export function CompareTables({ entries }: { entries: readonly Entry[] }): ReactNode {
  const names = entries.map(({ name }) => name);
  const fields = Object.keys(entries[0]?.differences ?? {}).map((field) => [
    <FieldName name={field} />,
    ...entries.map(({ differences }) => settingCell(differences[field])),
  ]);
  const verdicts = entries.map(({ outcome }) => (outcome ? <Badge state={outcome} /> : '–'));
  const results = [
    [<code>verdict</code>, ...verdicts],
    [<code>trials</code>, ...entries.map(({ trials }) => formatNumber(trials))],
    ...figureLines(entries, (name) => entries.map((entry) => checkCell(entry, name))),
  ];
  return (
    <>
      <Panel title="Fields that differ">
        {fields.length ? (
          <LineTable label="Fields that differ" headings={['Field', ...names]} lines={fields} />
        ) : (
          <p className="muted">None.</p>
        )}
      </Panel>
      <Panel title="Results">
        <LineTable label="Results" headings={['Figure', ...names]} lines={results} />
      </Panel>
    </>
  );
}
