// McDIPPER's `Event_<id>_charges.dat`: η, x and y, τe of gluons and of quarks in GeV/fm², and the net τn
// of u, d and s quarks. It has no header.
import { InputError } from '@ektlab/base';
import { cellsOfTable } from './cell-rows.js';
import { divideByTime } from './event-time.js';
import { placeText, type CellValues, type EventContent, type ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import type { NumberTable } from './number-table.js';
import { hasRowForEachCell, type CellColumns } from './table-axes.js';
import { chargeWarnings, clearNegativeCells } from './tensor-checks.js';

const WIDTH = 8;
const COLUMNS: CellColumns = { coordinates: ['eta', 'x', 'y'], indices: 'never' };
/** Of the peak. Each species is interpolated in a table, and may dip below 0 where the other does not. */
const MOST_DIP = 1e-3;

/** The energies are added to `gluons`, and `quarks` becomes their share, since the fields are large. */
function combine(
  { source, placeOf }: CellValues,
  gluons: Float64Array,
  quarks: Float64Array,
): void {
  const peak = gluons.reduce((most, value, cell) => Math.max(most, value + quarks[cell]), 0);
  for (let cell = 0; cell < gluons.length; cell++) {
    const least = Math.min(gluons[cell], quarks[cell]);
    if (least < -MOST_DIP * peak) {
      const species = least === gluons[cell] ? 'gluons' : 'quarks';
      throw new InputError(
        `${source}, ${placeOf(cell)}: τe of the ${species} is ${least}. Give 0 or a positive number.`,
      );
    }
    gluons[cell] += quarks[cell];
    quarks[cell] = gluons[cell] > 0 ? Math.min(Math.max(quarks[cell] / gluons[cell], 0), 1) : 0;
  }
}

/** Nothing marks the file's end, but its range in η is usually symmetric. */
function earlyEndWarnings(source: string, etas: readonly number[]): string[] {
  const [first, second = first] = etas;
  const last = etas[etas.length - 1];
  if (first + last >= -1.5 * (second - first) - 1e-9) return [];
  return [
    `${source} starts at η = ${placeText(first)}, but ends at ${placeText(last)}. If it was cut short, copy it again.`,
  ];
}

function read(table: NumberTable, options: ReadOptions): EventContent {
  const cells = cellsOfTable(table, COLUMNS, options);
  const { source, lattice } = cells;
  const [energy, quarkShare] = [0, 1].map(cells.field);
  combine(cells, energy, quarkShare);
  const warnings = [
    ...clearNegativeCells(source, { tt: energy }, cells.placeOf, 'τe'),
    ...earlyEndWarnings(source, cells.etas),
    ...chargeWarnings(cells, [2, 3, 4]),
  ];
  const units = 'τT^ττ of gluons and of quarks in GeV/fm², without the net charges';
  const reading = { format: 'McDIPPER', ...cells.reading, units };
  divideByTime(source, energy, options);
  return { lattice, energy, quarkShare, reading, warnings };
}

export const mcDipper: FileFormat = {
  text: { recognises: (table) => table.width === WIDTH && hasRowForEachCell(table, COLUMNS), read },
};
