// MUSIC's initial condition. The columns are η, x, y, e in GeV/fm³, u^τ, u^x, u^y, u^η, and then
// π^ττ, π^τx, π^τy, π^τη, π^xx, π^xy, π^xη, π^yy, π^yη and π^ηη, in fm⁻⁴ and 1/fm more for each η.
import { HBAR_C } from '@ektlab/transport';
import { cellsOfTable } from './cell-rows.js';
import { assertStatedTime, assertTraceTime } from './event-time.js';
import type { CellValues, EventContent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { mendedTensor } from './mend-fluid.js';
import { musicOutput } from './music-output.js';
import { hasRowForEachCell, type CellColumns } from './table-axes.js';
import { clearNegativeCells, unlessRounding } from './tensor-checks.js';
import type { NumberTable } from './number-table.js';

const WIDTH = 18;
/** With Π, or with KoMPoST-3D's whole pressure. Massless particles have no use for either. */
const WIDTH_WITH_BULK = 19;
const COLUMNS: CellColumns = { coordinates: ['eta', 'x', 'y'], indices: 'never' };

/** The event whose cells have the columns from e on. The pressure is e/3, as in the codes that write them. */
export function fluidEvent(cells: CellValues, format: string, time: number): EventContent {
  const { source, lattice } = cells;
  const field = (column: number, factor = 1): Float64Array =>
    cells.field(column).map((value) => value * factor);
  const [e, ut, ux, uy] = [0, 1, 2, 3].map(cells.field);
  const shear = [5, 6, 7, 9, 10, 12, 14].map((column) => field(column, HBAR_C));
  const [tt, tx, ty, xx, xy, yy, piEtaEta] = shear;
  const transverse = tt.map((value, cell) => value - xx[cell] - yy[cell]);
  assertTraceTime(source, { e, transverse, piEtaEta }, time);
  const even = { tt, tx, ty, xx, xy, yy, zz: piEtaEta.map((value) => value * time ** 2) };
  const [tz, xz, yz] = [8, 11, 13].map((column) => field(column, HBAR_C * time));
  const uz = field(4, time);
  const isOdd = unlessRounding({ tz, xz, yz, flux: uz.map((u, cell) => u * e[cell]) }, e);
  const flow = { e, ut, ux, uy };
  const fluid = isOdd ? { ...flow, uz, pi: { ...even, tz, xz, yz } } : { ...flow, pi: even };
  const { tensor, warnings: mended } = mendedTensor(cells, fluid);
  const warnings = [...mended, ...clearNegativeCells(source, tensor, cells.placeOf)];
  const units = 'e in GeV/fm³ and π in fm⁻⁴, with P = e/3';
  const reading = { format, ...cells.reading, units };
  return { lattice, energy: tensor.tt, tensor, reading, warnings };
}

function read(table: NumberTable, options: ReadOptions): EventContent {
  // IP-Glasma repeats its boost-invariant grid for each η.
  const cells = cellsOfTable(table, { ...COLUMNS, mayRepeat: table.width === WIDTH }, options);
  assertStatedTime(table, options.time);
  return fluidEvent(cells, 'MUSIC initial condition', options.time);
}

export const music: FileFormat<'music'> = {
  text: {
    recognises: (table) =>
      [WIDTH, WIDTH_WITH_BULK].includes(table.width) && hasRowForEachCell(table, COLUMNS),
    read,
  },
  output: musicOutput,
};
