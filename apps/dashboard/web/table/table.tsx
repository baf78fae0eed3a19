import './table.css';
import { sortedBy } from '@ektlab/base/order';
import { useState, type ReactNode } from 'react';
import { formatValue } from '../design/format.js';
import { useUrlState } from '../url-state/url-state.js';

export interface Column<Row> {
  readonly label: ReactNode;
  /** Its name in the URL. With `useSorting`, a click on its heading then sorts by its values. */
  readonly key?: string;
  readonly numeric?: boolean;
  value?(row: Row): unknown;
  /** What is shown in place of the value. */
  cell?(row: Row): ReactNode;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  /** Scrolls within this many rows of fixed height, and renders only those in sight. */
  readonly window?: number;
  /** A column's key, with a minus before it if it descends. */
  readonly order?: string;
  onSort?(order: string): void;
  /** For rows that change their places. */
  keyOf?(row: Row): string | number;
}

/** As in table.css. */
const ROW_HEIGHT = 29;
/** Rows rendered beyond those in sight, so that scrolling and Tab always find one. */
const OVERSCAN = 10;

export function Table<Row>(props: TableProps<Row>): ReactNode {
  const { label, columns, rows, window, order, onSort, keyOf } = props;
  const [topRow, setTopRow] = useState(0);
  const top = window ? Math.min(topRow, rows.length - window) : 0;
  const start = Math.max(0, top - OVERSCAN);
  const end = window ? Math.min(rows.length, Math.max(top, 0) + window + OVERSCAN) : rows.length;
  const spacer = (count: number): ReactNode =>
    count > 0 && <tr aria-hidden style={{ height: count * ROW_HEIGHT }} />;

  function heading({ key, label: text, numeric }: Column<Row>, place: number): ReactNode {
    const sort =
      order === `-${key}` ? 'descending' : key && order === key ? 'ascending' : undefined;
    return (
      <th
        key={key ?? place}
        scope="col"
        className={numeric ? 'numeric' : undefined}
        aria-sort={sort}
      >
        {key && onSort ? (
          <button onClick={() => onSort(sort === 'ascending' ? `-${key}` : key)}>
            {text}
            {sort && <span aria-hidden>{sort === 'ascending' ? ' ↑' : ' ↓'}</span>}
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
            <tr key={keyOf?.(row) ?? start + offset} aria-rowindex={start + offset + 2}>
              {columns.map(({ key, numeric, value, cell }, place) => (
                <td key={key ?? place} className={numeric ? 'numeric' : undefined}>
                  {cell ? cell(row) : formatValue(value?.(row) ?? undefined)}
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

/** Sorts a table in the order that the URL holds. */
export function useSorting<Row>(
  urlKey: string,
  usual: string,
  columns: readonly Column<Row>[],
  rows: readonly Row[],
): Omit<TableProps<Row>, 'label'> {
  const [wanted, onSort] = useUrlState(urlKey, usual);
  const sign = wanted.startsWith('-') ? '-' : '';
  const sortable = columns.filter(({ key }) => key);
  const column = sortable.find(({ key }) => sign + key === wanted) ?? sortable[0];
  const sorted = sortedBy(rows, (row) => column.value?.(row), sign === '-');
  return { columns, rows: sorted, order: sign + column.key, onSort };
}

export function pickColumn<Row>(
  labelOf: (row: Row) => string,
  picked: readonly Row[],
  toggle: (row: Row) => void,
): Column<Row> {
  const cell = (row: Row): ReactNode => (
    <input
      type="checkbox"
      aria-label={labelOf(row)}
      checked={picked.includes(row)}
      onChange={() => toggle(row)}
    />
  );
  return { label: 'Pick', cell };
}
