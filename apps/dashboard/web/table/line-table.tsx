import './line-table.css';
import type { ReactNode } from 'react';
import { Table } from './table.js';

/** Its label, and then a cell for each item. */
export type Line = readonly ReactNode[];

/** A column for each item. On a narrow screen each line becomes a block, which names the items. */
export function LineTable(props: { label: string; headings: string[]; lines: Line[] }): ReactNode {
  const columns = props.headings.map((label, place) => ({
    label,
    cell: (line: Line) => (
      <div data-of={place ? label : undefined}>
        <div>{line[place]}</div>
      </div>
    ),
  }));
  return (
    <div className="line-table">
      <Table label={props.label} columns={columns} rows={props.lines} />
    </div>
  );
}
