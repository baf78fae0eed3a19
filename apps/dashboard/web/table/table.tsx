import './table.css';
import { sortedBy } from '@ektlab/base/order';
import { useState, type ReactNode } from 'react';
import { useUrlState } from '../url-state/url-state.js';

export interface Column<Row> {
  readonly key: string;
  readonly label: string;
  readonly numeric?: boolean;
  /** With `useSorting`, a click on its heading sorts by this. */
  sortValue?(row: Row): unknown;
  cell(row: Row): ReactNode;
}

interface Sorting {
  readonly key: string;
  readonly descending: boolean;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  /** Scrolls within this many rows of fixed height, and renders only those in sight. */
  readonly window?: number;
  readonly sorting?: Sorting;
  onSort?(sorting: Sorting): void;
  keyOf(row: Row): string | number;
}

/** As in table.css. */
const ROW_HEIGHT = 29;
/** Rows rendered beyond those in sight, so that scrolling and Tab always find one. */
const OVERSCAN = 10;

export function Table<Row>(props: TableProps<Row>): ReactNode {
  const { label, columns, rows, window, sorting, onSort, keyOf } = props;
  const [topRow, setTopRow] = useState(0);
  const top = window ? Math.min(topRow, rows.length - window) : 0;
  const start = Math.max(0, top - OVERSCAN);
  const end = window ? Math.min(rows.length, Math.max(top, 0) + window + OVERSCAN) : rows.length;
  const spacer = (count: number): ReactNode =>
    count > 0 && <tr aria-hidden style={{ height: count * ROW_HEIGHT }} />;

  function heading({ key, label: text, numeric, sortValue }: Column<Row>): ReactNode {
    const order =
      sorting?.key !== key ? undefined : sorting.descending ? 'descending' : 'ascending';
    return (
      <th key={key} scope="col" className={numeric ? 'numeric' : undefined} aria-sort={order}>
        {sortValue && onSort ? (
          <button onClick={() => onSort({ key, descending: order === 'ascending' })}>
            {text}
            {order && <span aria-hidden>{order === 'ascending' ? ' ↑' : ' ↓'}</span>}
          </button>
        ) : (
          text
        )}
      </th>
    );
  }

  return (
    <div
      className={window ? 'table table-window' : 'table'}
      style={window ? { maxHeight: (window + 1.5) * ROW_HEIGHT } : undefined}
      role="group"
      aria-label={`${label}, scrollable`}
      tabIndex={0}
      onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      <table aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>{columns.map(heading)}</tr>
        </thead>
        <tbody>
          {spacer(start)}
          {rows.slice(start, end).map((row, offset) => (
            <tr key={keyOf(row)} aria-rowindex={start + offset + 2}>
              {columns.map(({ key, numeric, cell }) => (
                <td key={key} className={numeric ? 'numeric' : undefined}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
          {spacer(rows.length - end)}
        </tbody>
      </table>
    </div>
  );
}

/** A table's order, which the URL holds as a column's key, with a minus before it if it descends. */
export function useSorting<Row>(
  urlKey: string,
  usual: string,
  columns: readonly Column<Row>[],
  rows: readonly Row[],
): Required<Pick<TableProps<Row>, 'columns' | 'rows' | 'sorting' | 'onSort'>> {
  const [order, setOrder] = useUrlState(urlKey, usual);
  const descending = order.startsWith('-');
  const sortable = columns.filter(({ sortValue }) => sortValue);
  const column = sortable.find(({ key }) => key === order.replace(/^-/, '')) ?? sortable[0];
  return {
    columns,
    rows: sortedBy(rows, (row) => column.sortValue?.(row), descending),
    sorting: { key: column.key, descending },
    onSort: (next) => setOrder(next.descending ? `-${next.key}` : next.key),
  };
}
