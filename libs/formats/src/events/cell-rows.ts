// Tables with a row for each cell, in any order, and the header that MUSIC's neighbours share.
import { InputError, rounded } from '@ektlab/base';
import type { Lattice } from '@ektlab/transport';
import { timeInName } from './event-time.js';
import { agree, chooseStep, type CellValues, type Step } from './event.js';
import { columnOf, headerNumber, type NumberTable } from './number-table.js';

interface Axis {
  readonly name: 'x' | 'y';
  /** The distinct values, rising. */
  readonly nodes: readonly number[];
  /** Between neighbours, in the column's own units. An axis of one cell has none. */
  readonly spacing?: number;
  readonly isEven: boolean;
  readonly indexOfRow: readonly number[];
}

function axisOf(table: NumberTable, name: Axis['name'], column: number): Axis {
  const values = [...columnOf(table, column)];
  const nodes = [...new Set(values)].sort((a, b) => a - b);
  const spacing = (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1);
  // Coordinates have six digits, so a cell may lie a little off its place.
  const isEven = !nodes.some((node, i) => Math.abs((node - nodes[0]) / spacing - i) >= 0.02);
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const indexOfRow = values.map((value) => indices.get(value) ?? 0);
  return { name, nodes, spacing: nodes.length > 1 ? spacing : undefined, isEven, indexOfRow };
}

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

/**
 * Without a size in the header, a file that ends after a whole line of cells is still a regular grid.
 * But all the programs write squares, so one axis that starts as the other and stops early was cut.
 */
function assertNoLinesLost(table: NumberTable, x: Axis, y: Axis): void {
  const [outer, inner] = x.indexOfRow[0] === x.indexOfRow[1] ? [x, y] : [y, x];
  if (headerNumber(table, `${outer.name}max`) !== undefined) return;
  if (outer.nodes.length >= inner.nodes.length) return;
  if (outer.nodes.some((node, index) => node !== inner.nodes[index])) return;
  throw new InputError(
    `${table.path} ends at ${outer.name} = ${outer.nodes.at(-1)}, but ${inner.name} goes on to ${inner.nodes.at(-1)}. ` +
      'If the file was cut short, copy it again. If it is whole, start it with the line ' +
      `"# xmax= ${x.nodes.length} ymax= ${y.nodes.length}".`,
  );
}

function placeRows({ path, lines }: NumberTable, x: Axis, y: Axis): Int32Array {
  const [nx, ny] = [x.nodes.length, y.nodes.length];
  if (lines.length < nx * ny) {
    throw new InputError(
      `${path} has ${lines.length} rows of numbers, from line ${lines[0]}, but its ${nx} × ${ny} cells need ${nx * ny}. ` +
        'If the file was cut short, copy it again; write empty cells as zeros.',
    );
  }
  const rowOfCell = new Int32Array(nx * ny).fill(-1);
  for (const [row, line] of lines.entries()) {
    const [i, j] = [x.indexOfRow[row], y.indexOfRow[row]];
    const earlier = rowOfCell[j * nx + i];
    if (earlier >= 0) {
      throw new InputError(
        `${path}, line ${line}: the cell (${x.nodes[i]}, ${y.nodes[j]}) is also on line ` +
          `${lines[earlier]}. Give each cell once, and one event in a file.`,
      );
    }
    rowOfCell[j * nx + i] = row;
  }
  return rowOfCell;
}

/** Indices count from 0, or from 1 in Fortran. */
function holdsIndices({ nodes }: Axis): boolean {
  return (nodes[0] === 0 || nodes[0] === 1) && nodes.every((node, i) => node === nodes[0] + i);
}

function ownStep(table: NumberTable, axis: Axis, areIndices: boolean): Step | undefined {
  const { name, spacing } = axis;
  const stated = headerNumber(table, `d${name}`);
  const inHeader = stated === undefined ? undefined : { step: stated, from: 'its header' };
  if (areIndices || spacing === undefined) return inHeader;
  if (stated === undefined) return { step: rounded(spacing, 6), from: 'its coordinates' };
  if (agree(stated, spacing)) return inHeader;
  throw new InputError(
    `${table.path}: the header says d${name}= ${stated}, but the rows are ${rounded(spacing, 6)} apart. ` +
      'Correct the header.',
  );
}

/**
 * A square of 12, 18 or 28 numbers across may be either a grid of TRENTo or a few rows of cells.
 * Then `column` and the next must name each cell of a regular grid once.
 */
export function hasRowForEachCell(table: NumberTable, column: number): boolean {
  if (headerNumber(table, 'xmax') !== undefined) return true;
  if (headerNumber(table, 'mult') !== undefined) return false;
  if (table.lines.length !== table.width) return true;
  const [x, y] = [axisOf(table, 'x', column), axisOf(table, 'y', column + 1)];
  const cells = new Set(x.indexOfRow.map((i, row) => `${i} ${y.indexOfRow[row]}`));
  const count = table.lines.length;
  return x.isEven && y.isEven && cells.size === count && x.nodes.length * y.nodes.length === count;
}

/** Where the index 0 lies. KoMPoST has the origin at the cell ⌊N/2⌋, and IP-Glasma at N/2. */
function cornerOf(table: NumberTable, { name, nodes }: Axis, step: number): number {
  const isIpGlasma = timeInName(table.path) !== undefined && !table.header.includes('tau_in_fm');
  const origin = isIpGlasma ? nodes.length / 2 : Math.floor(nodes.length / 2);
  return headerNumber(table, `${name}0(?==)`) ?? -origin * step;
}

/** The cells of a table whose x and y stand in `column` and the next: in fm or, if allowed, as indices. */
export function cellsOfTable(
  table: NumberTable,
  { column, mayBeIndices, step }: { column: number; mayBeIndices: boolean; step?: number },
): CellValues {
  const axes = [axisOf(table, 'x', column), axisOf(table, 'y', column + 1)];
  for (const axis of axes) assertFitsHeader(table, axis);
  const [x, y] = axes;
  const rowOfCell = placeRows(table, x, y);
  assertNoLinesLost(table, x, y);

  const areIndices = mayBeIndices && axes.every(holdsIndices);
  const { step: dx, from } = chooseStep(table.path, ownStep(table, x, areIndices), step);
  const ownDy = ownStep(table, y, areIndices);
  const dy = ownDy ? chooseStep(table.path, ownDy).step : dx;
  const [nx, ny] = [x.nodes.length, y.nodes.length];
  const x0 = areIndices ? cornerOf(table, x, dx) : x.nodes[0];
  const y0 = areIndices ? cornerOf(table, y, dy) : y.nodes[0];
  const { path, values, width, lines } = table;
  return {
    source: path,
    lattice: { nx, ny, dx, dy, x0, y0 },
    reading: { step: from },
    field: (at) =>
      new Float64Array(nx * ny).map((_, cell) => values[rowOfCell[cell] * width + column + 2 + at]),
    placeOf: (cell) => `line ${lines[rowOfCell[cell]]}`,
  };
}

/** MUSIC reads this line by position, and KoMPoST discards it. */
export function gridHeader({ nx, ny, nz = 1, dx, dy, dz = 0 }: Lattice, time: number): string {
  const [stepX, stepY, stepEta] = [dx, dy, dz].map(written);
  return `# tau_in_fm ${time} etamax= ${nz} xmax= ${nx} ymax= ${ny} deta= ${stepEta} dx= ${stepX} dy= ${stepY}`;
}

/** Twelve digits keep a fast flow normalised. C++ streams fail on numbers too small for a double. */
export function written(value: number): string {
  return Math.abs(value) < 1e-200 ? '0' : String(rounded(value, 12));
}
