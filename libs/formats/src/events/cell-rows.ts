// Tables with a row for each cell, in any order.
import { InputError, rounded } from '@ektlab/base';
import { greatest } from 'd3-array';
import { timeInName } from './event-time.js';
import { agree, chooseStep, type CellValues, type ReadOptions, type Step } from './event.js';
import { headerNumber, type NumberTable } from './number-table.js';
import { takeSlices, type TakenSlices } from './slices.js';
import { axesOf, cellCount, cellOfRow, type Axis, type CellColumns } from './table-axes.js';

function assertFitsHeader(table: NumberTable, { name, nodes, isEven }: Axis): void {
  if (!isEven) {
    throw new InputError(
      `${table.path}: its ${nodes.length} values of ${name}, from ${nodes[0]} to ${nodes.at(-1)}, ` +
        'are not evenly spaced. Give a row for every cell of a regular grid.',
    );
  }
  const stated = headerNumber(table, `${name}max`);
  if (stated === undefined || stated === nodes.length) return;
  throw new InputError(
    `${table.path}: the header says ${name}max= ${stated}, but the rows have ${nodes.length} values ` +
      `of ${name}. If the file was cut short, copy it again; otherwise correct the header.`,
  );
}

function sizeLine([x, y]: readonly Axis[]): string {
  return `start it with the line "# xmax= ${x.nodes.length} ymax= ${y.nodes.length}"`;
}

function startsAs(part: Axis, whole: Axis): boolean {
  return part.nodes.every((node, index) => node === whole.nodes[index]);
}

/**
 * Without a size in the header, a file that ends after a whole line of cells is still a regular grid.
 * But the programs write squares, so one axis that starts as the other and stops early was cut.
 */
function assertNoLinesLost(table: NumberTable, axes: readonly Axis[]): void {
  const [x, y, eta] = axes;
  const outer = greatest(eta.spacing ? axes : [x, y], ({ firstChange }) => firstChange) ?? x;
  const inner = outer === x ? y : x;
  if (outer === eta || headerNumber(table, `${outer.name}max`) !== undefined) return;
  if (outer.nodes.length >= inner.nodes.length || !startsAs(outer, inner)) return;
  throw new InputError(
    `${table.path} ends at ${outer.name} = ${outer.nodes.at(-1)}, but ${inner.name} goes on to ${inner.nodes.at(-1)}. ` +
      `If the file was cut short, copy it again. If it is whole, ${sizeLine(axes)}.`,
  );
}

/** If the square is that of η and the middle column, and not that of x and y, η stands at the other end. */
function assertEtaInPlace(
  table: NumberTable,
  axes: readonly Axis[],
  { coordinates }: CellColumns,
): void {
  const [x, y, eta] = axes;
  const isAlike = (a: Axis, b: Axis): boolean =>
    a.nodes.length === b.nodes.length && startsAs(a, b);
  const middle = coordinates[1] === 'x' ? x : y;
  if (!eta.spacing || isAlike(x, y) || !isAlike(middle, eta)) return;
  if (headerNumber(table, 'xmax') !== undefined) return;
  throw new InputError(
    `${table.path}: its first columns should be ${coordinates.join(', ')}, but ${middle.name} and eta have the same values, and x and y do not. ` +
      `Put the columns in that order or, if they are, ${sizeLine(axes)}.`,
  );
}

function placeRows({ path, rows, lineOf }: NumberTable, axes: readonly Axis[]): Int32Array {
  const named = axes.filter(({ name, spacing }) => name !== 'eta' || spacing);
  const cells = cellCount(axes);
  if (rows < cells) {
    const shape = named.map(({ nodes }) => nodes.length).join(' × ');
    throw new InputError(
      `${path} has ${rows} rows of numbers, from line ${lineOf(0)}, but its ${shape} cells need ${cells}. ` +
        'If the file was cut short, copy it again; write empty cells as zeros.',
    );
  }
  const rowOfCell = new Int32Array(cells).fill(-1);
  for (let row = 0; row < rows; row++) {
    const cell = cellOfRow(axes, row);
    if (rowOfCell[cell] >= 0) {
      const place = named.map(({ nodes, indexOfRow }) => nodes[indexOfRow(row)]).join(', ');
      throw new InputError(
        `${path}, line ${lineOf(row)}: the cell (${place}) is also on line ` +
          `${lineOf(rowOfCell[cell])}. Give each cell once, and one event in a file.`,
      );
    }
    rowOfCell[cell] = row;
  }
  return rowOfCell;
}

/** Indices count from 0, or from 1 in Fortran. */
function holdsIndices({ nodes }: Axis): boolean {
  return (nodes[0] === 0 || nodes[0] === 1) && nodes.every((node, i) => node === nodes[0] + i);
}

function areIndices(table: NumberTable, axes: readonly Axis[], columns: CellColumns): boolean {
  const other = axes.find((axis) => !holdsIndices(axis));
  if (!other || columns.indices !== 'always') return !other && columns.indices !== 'never';
  throw new InputError(
    `${table.path}: a table of ${table.width} columns starts with the indices of ${columns.coordinates.join(', ')}, ` +
      `but those of ${other.name} would be ${other.nodes[0]} to ${other.nodes.at(-1)}. Number the cells 0, 1, 2, …`,
  );
}

function ownStep(table: NumberTable, axis: Axis, isIndexed: boolean): Step | undefined {
  const { name, spacing } = axis;
  const stated = headerNumber(table, `d${name}`);
  const inHeader = stated === undefined ? undefined : { step: stated, from: 'its header' };
  if (isIndexed || spacing === undefined) return inHeader;
  if (stated === undefined) return { step: rounded(spacing, 6), from: 'its coordinates' };
  if (agree(stated, spacing)) return inHeader;
  throw new InputError(
    `${table.path}: the header says d${name}= ${stated}, but the rows are ${rounded(spacing, 6)} apart. ` +
      'Correct the header.',
  );
}

/** Where the index 0 lies. KoMPoST has the origin at the cell ⌊N/2⌋, and IP-Glasma at N/2. */
function cornerOf(table: NumberTable, { name, nodes }: Axis, step: number): number {
  const isIpGlasma = timeInName(table.path) !== undefined && !table.header.includes('tau_in_fm');
  const origin = isIpGlasma ? nodes.length / 2 : Math.floor(nodes.length / 2);
  return headerNumber(table, `${name}0(?==)`) ?? -origin * step;
}

function repeatsOneSlice(
  table: NumberTable,
  rowOfCell: Int32Array,
  area: number,
  from: number,
): boolean {
  const { rows, width, valueAt, openRow } = table;
  for (let cell = area; cell < rowOfCell.length; cell++) {
    const [own, first] = [rowOfCell[cell], rowOfCell[cell % area]];
    // The file's last number may have lost a digit.
    const end = openRow && Math.max(own, first) === rows - 1 ? width - 1 : width;
    for (let column = from; column < end; column++) {
      if (valueAt(own, column) !== valueAt(first, column)) return false;
    }
  }
  return true;
}

/** The cells of a table, on the slices that were asked for. `etas` are those of all its slices. */
export function cellsOfTable(
  table: NumberTable,
  columns: CellColumns,
  options: ReadOptions,
): CellValues & { readonly etas: readonly number[] } {
  const { path, valueAt, lineOf } = table;
  const axes = axesOf(table, columns);
  const [x, y, eta] = axes;
  // One slice at η = 0 may have been taken from a file of many.
  const isMidrapidity = columns.indices !== 'always' && eta.nodes.join() === '0';
  for (const axis of isMidrapidity ? [x, y] : axes) assertFitsHeader(table, axis);
  const rowOfCell = placeRows(table, axes);
  const isIndexed = areIndices(table, axes, columns);
  assertEtaInPlace(table, axes, columns);
  assertNoLinesLost(table, axes);

  const ownDx = ownStep(table, x, isIndexed);
  const { step: given = ownDx ? undefined : options.fallbackStep } = options;
  const { step: dx, from } = chooseStep(path, ownDx, given);
  const ownDy = ownStep(table, y, isIndexed);
  const dy = ownDy ? chooseStep(path, ownDy).step : dx;
  const [nx, ny, count] = axes.map(({ nodes }) => nodes.length);
  const x0 = isIndexed ? cornerOf(table, x, dx) : x.nodes[0];
  const y0 = isIndexed ? cornerOf(table, y, dy) : y.nodes[0];
  const plane = { nx, ny, dx, dy, x0, y0 };

  const place = isIndexed ? { zeroAt: Math.floor(count / 2) } : { start: eta.nodes[0] };
  const own = ownStep(table, eta, isIndexed);
  const asked = takeSlices(path, plane, { count, own, ...place }, options);
  const offset = columns.coordinates.length;
  const isRepeated =
    asked.along && columns.mayRepeat && repeatsOneSlice(table, rowOfCell, nx * ny, offset);
  const taken: TakenSlices = isRepeated
    ? { first: 0, count: 1, words: `the same at each of ${count} η, so boost-invariant` }
    : asked;
  const rowsTaken = rowOfCell.subarray(
    taken.first * nx * ny,
    (taken.first + taken.count) * nx * ny,
  );
  return {
    source: path,
    lattice: { ...plane, ...taken.along },
    reading: { step: from, slices: taken.words },
    etas: eta.nodes,
    field: (at) =>
      new Float64Array(rowsTaken.length).map((_, cell) => valueAt(rowsTaken[cell], offset + at)),
    placeOf: (cell) => `line ${lineOf(rowsTaken[cell])}`,
  };
}
