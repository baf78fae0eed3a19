// MUSIC's initial condition. The columns are η, x, y, e in GeV/fm³, u^τ, u^x, u^y, u^η, and then
// π^ττ, π^τx, π^τy, π^τη, π^xx, π^xy, π^xη, π^yy, π^yη and π^ηη, in fm⁻⁴ and 1/fm more for each η.
import { InputError } from '@ektlab/base';
import { HBAR_C } from '@ektlab/transport';
import { cellsOfTable, hasRowForEachCell } from './cell-rows.js';
import { assertStatedTime, assertTraceTime } from './event-time.js';
import type { CellValues, EventContent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { mendedTensor } from './mend-fluid.js';
import { musicOutput } from './music-output.js';
import { clearNegativeCells, unlessRounding } from './tensor-checks.js';
import { columnOf, headerNumber, type NumberTable } from './number-table.js';

const WIDTH = 18;

/** One slice at η = 0 may have been taken from a file of many. */
function assertWholeSlices(table: NumberTable, etas: Float64Array, slices: number[]): void {
  if (slices.length === 1 && slices[0] === 0) return;
  const count = Math.max(headerNumber(table, 'etamax') ?? 0, slices.length);
  const cells = etas.filter((eta) => eta === etas[0]).length;
  if (etas.length === count * cells) return;
  throw new InputError(
    `${table.path} has ${etas.length} rows of numbers, but its ${count} slices in η of ${cells} cells need ${count * cells}. ` +
      'If the file was cut short, copy it again; otherwise correct etamax= in the header.',
  );
}

/** IP-Glasma repeats its boost-invariant grid for each η. */
function midrapidityOf(whole: NumberTable): { table: NumberTable; format: string } {
  const format = 'MUSIC initial condition';
  const etas = columnOf(whole, 0);
  const slices = [...new Set(etas)].sort((a, b) => Math.abs(a) - Math.abs(b));
  assertWholeSlices(whole, etas, slices);
  if (slices.length === 1) return { table: whole, format };
  const isKept = (row: number): boolean => etas[row] === slices[0];
  const values = whole.values.filter((_, at) => isKept(Math.floor(at / whole.width)));
  return {
    table: { ...whole, values, lines: whole.lines.filter((_, row) => isKept(row)) },
    format: `${format}, the slice at η = ${slices[0]} of ${slices.length}`,
  };
}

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

function read(whole: NumberTable, { time, step }: ReadOptions): EventContent {
  const { table, format } = midrapidityOf(whole);
  const cells = cellsOfTable(table, { column: 1, mayBeIndices: false, step });
  assertStatedTime(table, time);
  return fluidEvent(cells, format, time);
}

export const music: FileFormat<'music'> = {
  text: { recognises: (table) => table.width === WIDTH && hasRowForEachCell(table, 1), read },
  output: musicOutput,
};
