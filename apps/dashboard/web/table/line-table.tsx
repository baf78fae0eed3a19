import './line-table.css';
import type { ReactNode } from 'react';
import { Table, type Column } from './table.js';

export interface Line<Item> {
  readonly label: ReactNode;
  cell(item: Item, place: number): ReactNode;
}

/** A column for each item. On a narrow screen each line becomes a block, which names the items. */
export function LineTable<Item>(props: {
  label: string;
  /** Of the first column. */
  heading: string;
  items: readonly Item[];
  nameOf(item: Item): string;
  lines: readonly Line<Item>[];
}): ReactNode {
  const { heading, items, nameOf, lines } = props;
  const columns: Column<Line<Item>>[] = [
    { key: 'label', label: heading, cell: ({ label }) => label },
    ...items.map((item, place) => ({
      key: String(place),
      label: nameOf(item),
      cell: ({ cell }: Line<Item>) => (
        <div data-of={nameOf(item)}>
          <div>{cell(item, place)}</div>
        </div>
      ),
    })),
  ];
  return (
    <div className="line-table">
      <Table
        label={props.label}
        columns={columns}
        rows={lines}
        keyOf={(line) => lines.indexOf(line)}
      />
    </div>
  );
}
