// The grid that the first columns of a table of cells name.
import { headerNumber, type NumberTable } from './number-table.js';

/** As the header's keys have them. */
type Coordinate = 'x' | 'y' | 'eta';

/** How a program's table names its cells. */
export interface CellColumns {
  /** The first columns. The cell's numbers follow them. */
  readonly coordinates: readonly Coordinate[];
  /** Whether those count the cells, and are not in fm or η. */
  readonly indices: 'never' | 'maybe' | 'always';
  /** Whether a boost-invariant event is written once for each η. */
  readonly mayRepeat?: boolean;
}

export interface Axis {
  readonly name: Coordinate;
  /** The distinct values, rising. */
  readonly nodes: readonly number[];
  /** Between neighbours, in the column's own units. An axis of one cell has none. */
  readonly spacing?: number;
  readonly isEven: boolean;
  /** The first row whose value is not that of the row 0. It is latest for the outermost loop. */
  readonly firstChange: number;
  indexOfRow(row: number): number;
}

/** A column with more distinct values is no coordinate. */
const MOST_NODES = 2 ** 20;

function axisOf({ rows, valueAt }: NumberTable, name: Coordinate, column: number): Axis {
  // A table without this column has one slice, at 0.
  if (column < 0) return { name, nodes: [0], isEven: true, firstChange: rows, indexOfRow: () => 0 };
  const distinct = new Set([valueAt(0, column)]);
  let firstChange = rows;
  for (let row = 1; row < rows && distinct.size <= MOST_NODES; row++) {
    if (valueAt(row, column) === valueAt(row - 1, column)) continue;
    distinct.add(valueAt(row, column));
    firstChange = Math.min(firstChange, row);
  }
  const nodes = [...distinct].sort((a, b) => a - b);
  const spacing = (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1);
  // Coordinates have six digits, so a cell may lie a little off its place.
  const isOff = nodes.some((node, i) => Math.abs((node - nodes[0]) / spacing - i) >= 0.02);
  const indices = new Map(nodes.map((node, index) => [node, index]));
  return {
    name,
    nodes,
    spacing: nodes.length > 1 ? spacing : undefined,
    isEven: !isOff && nodes.length <= MOST_NODES,
    firstChange,
    indexOfRow: (row) => indices.get(valueAt(row, column)) ?? 0,
  };
}

/** Those of x, y and η, in that order. */
export function axesOf(table: NumberTable, { coordinates }: CellColumns): Axis[] {
  return (['x', 'y', 'eta'] as const).map((name) => axisOf(table, name, coordinates.indexOf(name)));
}

export function cellCount(axes: readonly Axis[]): number {
  return axes.reduce((count, { nodes }) => count * nodes.length, 1);
}

export function cellOfRow([x, y, eta]: readonly Axis[], row: number): number {
  return (
    (eta.indexOfRow(row) * y.nodes.length + y.indexOfRow(row)) * x.nodes.length + x.indexOfRow(row)
  );
}

/**
 * A table as wide as a program's may also be a grid of TRENTo, which has a multiple of its width or a
 * square number of rows. Then its coordinates must name most cells of a grid, and of a square all.
 */
export function hasRowForEachCell(table: NumberTable, columns: CellColumns): boolean {
  const { rows, width } = table;
  if (headerNumber(table, 'xmax') !== undefined) return true;
  if (headerNumber(table, 'mult') !== undefined) return false;
  if (rows % width !== 0 && !Number.isInteger(Math.sqrt(rows))) return true;
  const axes = axesOf(table, columns);
  const cells = cellCount(axes);
  if (cells > 2 * rows) return false;
  const isNamed = new Uint8Array(cells);
  for (let row = 0; row < rows; row++) isNamed[cellOfRow(axes, row)] = 1;
  const named = isNamed.reduce((count, one) => count + one, 0);
  const isEven = axes.every((axis) => axis.isEven);
  if (rows === width) return isEven && named === rows && cells === rows;
  return 2 * named >= rows && (isEven || Boolean(axes[0].spacing && axes[1].spacing));
}
