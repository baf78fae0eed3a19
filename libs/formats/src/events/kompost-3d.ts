// KoMPoST-3D's input: ix, iy and iη, and then τe in GeV/fm², perhaps with τn of u, d and s quarks.
// Its first version has KoMPoST's ten columns in their place, times τ. Neither stores a step.
import { cellsOfTable } from './cell-rows.js';
import { divideByTime } from './event-time.js';
import type { EventContent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { tensorEvent } from './kompost.js';
import type { NumberTable } from './number-table.js';
import { hasRowForEachCell, type CellColumns } from './table-axes.js';
import { chargeWarnings, clearNegativeCells } from './tensor-checks.js';

const WIDTHS = { energy: 4, charges: 7, tensor: 13 };
const COLUMNS: CellColumns = { coordinates: ['x', 'y', 'eta'], indices: 'always' };
const FORMAT = 'KoMPoST-3D input';

function read(table: NumberTable, options: ReadOptions): EventContent {
  const cells = cellsOfTable(table, COLUMNS, options);
  const { source, lattice } = cells;
  if (table.width === WIDTHS.tensor) {
    const field = (column: number): Float64Array =>
      divideByTime(source, cells.field(column), options);
    return tensorEvent({ ...cells, field }, FORMAT, 'τT^μν in GeV/fm²');
  }
  const given = cells.field(0);
  const warnings = [
    ...clearNegativeCells(source, { tt: given }, cells.placeOf, 'τe'),
    ...chargeWarnings(cells, table.width === WIDTHS.charges ? [1, 2, 3] : []),
  ];
  const reading = { format: FORMAT, ...cells.reading, units: 'τT^ττ in GeV/fm²' };
  return { lattice, energy: divideByTime(source, given, options), reading, warnings };
}

export const kompost3d: FileFormat = {
  text: {
    recognises: (table) =>
      Object.values(WIDTHS).includes(table.width) && hasRowForEachCell(table, COLUMNS),
    read,
  },
};
