// KoMPoST's input, which IP-Glasma writes, and its result. After two coordinates come, in GeV/fm³,
// T^ττ, T^xx, T^yy, τ²T^ηη, −T^τx, −T^τy, −τT^τη, −T^xy, −τT^yη and −τT^xη.
import { InputError } from '@ektlab/base';
import { writeText } from '@ektlab/io';
import { componentOf, hasSeveralSlices, planeOf, type Lattice } from '@ektlab/transport';
import { range } from 'd3-array';
import { cellsOfTable } from './cell-rows.js';
import { assertStatedTime } from './event-time.js';
import type { CellValues, EventContent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { tensorHandedOver } from './hand-over.js';
import type { EventResult, ResultOutline } from './result.js';
import { hasRowForEachCell, type CellColumns } from './table-axes.js';
import { clearNegativeCells, traceWarnings, unlessRounding } from './tensor-checks.js';
import type { NumberTable } from './number-table.js';
import { gridHeader, written } from './written-rows.js';

const INPUT_WIDTH = 12;
/** A result has 16 columns of diagnostics more. */
const RESULT_WIDTH = 28;
const COLUMNS: CellColumns = { coordinates: ['x', 'y'], indices: 'maybe' };

/** The event whose cells have those ten numbers. */
export function tensorEvent(
  cells: CellValues,
  format: string,
  units = 'T^μν in GeV/fm³',
): EventContent {
  const { source, lattice, field } = cells;
  const negated = (column: number): Float64Array => field(column).map((value) => 0 - value);
  const [tt, xx, yy, zz] = [0, 1, 2, 3].map(field);
  const [tx, ty, tz, xy, yz, xz] = [4, 5, 6, 7, 8, 9].map(negated);
  const tensor = { tt, xx, yy, zz, tx, ty, xy, ...unlessRounding({ tz, xz, yz }, tt) };
  const warnings = [
    ...clearNegativeCells(source, tensor, cells.placeOf),
    ...traceWarnings(source, tensor),
  ];
  const reading = { format, ...cells.reading, units };
  return { lattice, energy: tt, tensor, reading, warnings };
}

function read(table: NumberTable, options: ReadOptions): EventContent {
  const isInput = table.width === INPUT_WIDTH;
  const cells = cellsOfTable(table, isInput ? COLUMNS : { ...COLUMNS, indices: 'never' }, options);
  // A result may be named after its input, which is of an earlier time.
  assertStatedTime(table, options.time, isInput);
  return tensorEvent(cells, isInput ? 'KoMPoST input or IP-Glasma tensor' : 'KoMPoST result');
}

/** Indices do not say where the grid lies, so the header does, unless KoMPoST would put it there too. */
function cornerText({ nx, ny, dx, dy, x0, y0 }: Lattice): string {
  const isUsual = (corner: number, count: number, step: number): boolean =>
    Math.abs(corner / step + Math.floor(count / 2)) < 1e-9;
  return isUsual(x0, nx, dx) && isUsual(y0, ny, dy) ? '' : ` x0= ${written(x0)} y0= ${written(y0)}`;
}

/** The first and the last index of some cells, along each axis. */
export type CellRange = Readonly<Record<'x' | 'y', readonly [number, number]>>;

/** The rows at the last time, a line of cells at a time, with y outer. */
function* rowsOf(
  result: EventResult,
  { x, y }: CellRange,
  rowOf: (i: number, j: number, ten: number[]) => number[],
): Generator<string> {
  const { lattice, frames } = result;
  const handed = tensorHandedOver(result, frames[frames.length - 1]);
  const plain = (['tt', 'xx', 'yy', 'zz'] as const).map((name) => handed[name]);
  const negated = (['tx', 'ty', 'tz', 'xy', 'yz', 'xz'] as const).map((name) =>
    componentOf(handed, name),
  );
  for (let j = y[0]; j <= y[1]; j++) {
    const rows = range(x[0], x[1] + 1).map((i) => {
      const at = j * lattice.nx + i;
      const ten = [...plain.map((part) => part[at]), ...negated.map((part) => -part[at])];
      return `${rowOf(i, j, ten).map(written).join(' ')}\n`;
    });
    yield `${rows.join('')}\n`;
  }
}

/** KoMPoST's input. */
function* textOf(result: EventResult): Generator<string> {
  const { lattice, times } = result;
  yield `${gridHeader(planeOf(lattice), times[times.length - 1])}${cornerText(lattice)}\n`;
  const all = { x: [0, lattice.nx - 1], y: [0, lattice.ny - 1] } as const;
  yield* rowsOf(result, all, (i, j, ten) => [i, j, ...ten]);
}

/** Writes some cells as KoMPoST's result, with its coordinates, and zeros for its diagnostics. */
export function writeKompostResult(
  path: string,
  result: EventResult,
  cells: CellRange,
): Promise<void> {
  const { nx, ny, dx, dy } = result.lattice;
  const diagnostics = Array<number>(RESULT_WIDTH - INPUT_WIDTH).fill(0);
  const rows = rowsOf(result, cells, (i, j, ten) => [
    (i - Math.floor(nx / 2)) * dx,
    (j - Math.floor(ny / 2)) * dy,
    ...ten,
    ...diagnostics,
  ]);
  return writeText(path, rows);
}

function assertWritable({ lattice, times, geometry }: ResultOutline): void {
  if (lattice && times.at(-1) === 0 && geometry !== 'box') {
    throw new InputError(
      '--format kompost holds T^μν, which is infinite at a time of 0. End --times later.',
    );
  }
  if (!lattice || !hasSeveralSlices(lattice)) return;
  throw new InputError(
    `--format kompost holds one slice, but the event has ${lattice.nz}. Use --format h5 or music, or take one slice with --slice.`,
  );
}

export const kompost: FileFormat<'kompost'> = {
  text: {
    recognises: (table) =>
      [INPUT_WIDTH, RESULT_WIDTH].includes(table.width) && hasRowForEachCell(table, COLUMNS),
    read,
  },
  output: {
    name: 'kompost',
    ending: '.kompost.txt',
    assertWritable,
    write: (path, result) => writeText(path, textOf(result)),
  },
};
