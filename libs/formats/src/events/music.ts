// MUSIC's initial condition. The columns are η, x, y, e in GeV/fm³, u^τ, u^x, u^y, u^η, and then
// π^ττ, π^τx, π^τy, π^τη, π^xx, π^xy, π^xη, π^yy, π^yη and π^ηη, in fm⁻⁴ and 1/fm more for each η.
import { InputError } from '@ektlab/base';
import { writeText } from '@ektlab/io';
import { HBAR_C } from '@ektlab/transport';
import { cellsOfTable, gridHeader, hasRowForEachCell, written } from './cell-rows.js';
import { assertStatedTime, assertTraceTime } from './event-time.js';
import type { CellValues, EventContent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { mendedTensor } from './mend-fluid.js';
import { handedOver, type EventResult } from './result.js';
import { clearNegativeCells, oddPartWarnings } from './tensor-checks.js';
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
  const pi = { tt, tx, ty, xx, xy, yy, zz: piEtaEta.map((value) => value * time ** 2) };
  const { tensor, warnings: mended } = mendedTensor(cells, { e, ut, ux, uy, pi });

  const flowAlongEta = field(4, time).map((u, cell) => u * e[cell]);
  const oddParts = [flowAlongEta, ...[8, 11, 13].map((column) => field(column, HBAR_C * time))];
  const warnings = [
    ...mended,
    ...clearNegativeCells(source, tensor, cells.placeOf),
    ...oddPartWarnings(source, tensor.tt, oddParts),
  ];
  const units = 'e in GeV/fm³ and π in fm⁻⁴, with P = e/3';
  const reading = { format, step: cells.stepFrom, units };
  return { lattice, energy: tensor.tt, tensor, reading, warnings };
}

function read(whole: NumberTable, { time, step }: ReadOptions): EventContent {
  const { table, format } = midrapidityOf(whole);
  const cells = cellsOfTable(table, { column: 1, mayBeIndices: false, step });
  assertStatedTime(table, time);
  return fluidEvent(cells, format, time);
}

/** A line of cells at a time, with x outer and no empty lines. */
function* textOf(result: EventResult): Generator<string> {
  const { lattice, frames } = result;
  const { time, fluid } = frames[frames.length - 1];
  const { e, ut, ux, uy, pi } = handedOver(result, fluid);
  const { tt, tx, ty, xx, xy, yy, zz } = pi;
  const place = (start: number, index: number, step: number): number =>
    Number((start + index * step).toFixed(10));
  yield `${gridHeader(lattice, time)}\n`;
  for (let i = 0; i < lattice.nx; i++) {
    const rows = Array.from({ length: lattice.ny }, (_, j) => {
      const at = j * lattice.nx + i;
      const position = [0, place(lattice.x0, i, lattice.dx), place(lattice.y0, j, lattice.dy)];
      const shear = [tt[at], tx[at], ty[at], 0, xx[at], xy[at], 0, yy[at], 0, zz[at] / time ** 2];
      const row = [...position, e[at], ut[at], ux[at], uy[at], 0, ...shear.map((x) => x / HBAR_C)];
      return `${row.map(written).join(' ')}\n`;
    });
    yield rows.join('');
  }
}

export const music: FileFormat<'music'> = {
  text: { recognises: (table) => table.width === WIDTH && hasRowForEachCell(table, 1), read },
  output: {
    name: 'music',
    ending: '.music.txt',
    assertTimes(times) {
      if (times.at(-1) !== 0) return;
      throw new InputError('MUSIC cannot start at a time of 0. End --times later.');
    },
    write: (path, result) => writeText(path, textOf(result)),
  },
};
