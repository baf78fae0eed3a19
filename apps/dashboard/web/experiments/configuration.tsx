import type { ReactNode } from 'react';
import { Panel } from '../design/layout.js';
import { Table, type Column } from '../table/table.js';

type Field = readonly [key: string, value: unknown];

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** The leaves of a configuration, under the dotted keys that `--set` takes. */
export function fieldsOfConfiguration(value: unknown, key = ''): Field[] {
  const isLeaf = !isNested(value) || (Array.isArray(value) && !value.some(isNested));
  if (isLeaf) return [[key, value]];
  return Object.entries(value).flatMap(([name, item]) =>
    fieldsOfConfiguration(item, key ? `${key}.${name}` : name),
  );
}

const textOf = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

const COLUMNS: Column<Field>[] = [
  { label: 'Setting', cell: ([key]) => <code>{key}</code> },
  { label: 'Value', cell: ([, value]) => <code>{textOf(value)}</code> },
];

export function Configuration({ config }: { config: unknown }): ReactNode {
  return (
    <Panel title="Configuration">
      <div className="configuration">
        <Table label="Configuration" columns={COLUMNS} rows={fieldsOfConfiguration(config)} />
      </div>
    </Panel>
  );
}
