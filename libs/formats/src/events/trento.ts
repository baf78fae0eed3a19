// TRENTo 2: a square of τT^ττ in GeV/fm², with rows along y. It stores no step.
import { InputError, rounded, withDigits } from '@ektlab/base';
import { countLines, cutShortError, type Hdf5File, type Line } from '@ektlab/io';
import { sum } from 'd3-array';
import {
  agree,
  chooseStep,
  MOST_CELLS_ACROSS,
  type EventContent,
  type ReadOptions,
} from './event.js';
import { numberedEvents, type FileFormat } from './file-format.js';
import { headerOf } from './header.js';
import { headerNumber, type NumberTable } from './number-table.js';

/** A spreadsheet may put delimiters and quotes around it. */
const EVENT_LINE = /^[^\w\r\n]{0,9}#[ \t]*event[ \t]+(\d+)[^\w\r\n]*$/gm;
const ROW = /^[ \t"]*[-+.\d]\S*[ \t,;]+"?[-+.\d]/m;

interface TrentoEvent {
  readonly source: string;
  readonly format: string;
  readonly size: number;
  readonly values: Float64Array;
  /** The integral of the values over the plane. */
  readonly mult?: number;
  readonly openRow?: Line;
  placeOf(cell: number): string;
}

/** `mult` and the values are rounded, and the step that was typed had few digits. */
function stepFrom(mult: number, total: number): number {
  const step = Math.sqrt(mult / total);
  const round = rounded(step, 3);
  return agree(step, round) ? round : step;
}

function contentOf(event: TrentoEvent, { time, step: given }: ReadOptions): EventContent {
  const { source, format, size, values, mult, openRow } = event;
  const bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) {
    throw new InputError(
      `${source}, ${event.placeOf(bad)}: the energy is ${values[bad]}. Give 0 or a positive number.`,
    );
  }
  const total = sum(values);
  if (total === 0) throw new InputError(`${source} is zero in every cell. Leave this event out.`);
  if (time === 0) {
    throw new InputError(
      `${source} holds τT^ττ, which cannot be divided by a time of 0. Start --times later, as at 0.2.`,
    );
  }
  const own = mult === undefined ? undefined : { step: stepFrom(mult, total), from: 'its mult' };
  const isOdd = own !== undefined && own.step !== rounded(own.step, 3);
  if (isOdd && openRow && !(given !== undefined && agree(given, own.step))) {
    const sign = `its mult gives a step of ${rounded(own.step, 6)} fm, which is not round`;
    throw cutShortError(source, openRow, sign);
  }
  const { step, from } = chooseStep(source, own, given);
  const corner = ((1 - size) / 2) * step;
  return {
    lattice: { nx: size, ny: size, dx: step, dy: step, x0: corner, y0: corner },
    energy: values.map((value) => value / time),
    reading: { format, step: from, units: 'τT^ττ in GeV/fm²' },
    warnings: isOdd
      ? [
          `${source}: its mult gives a step of ${withDigits(step, 6)} fm, which is not round. If the values were rescaled, remove the mult and give --step.`,
        ]
      : [],
  };
}

function readText(table: NumberTable, options: ReadOptions): EventContent {
  const { path: source, width: size, values, lines, openRow } = table;
  if (lines.length !== size) {
    throw new InputError(
      `${source} has ${lines.length} rows of ${size} numbers, from line ${lines[0]}. TRENTo writes a square, and a tensor ` +
        'has 12, 18 or 28 columns. If the file was cut short, copy it again.',
    );
  }
  const placeOf = (cell: number): string =>
    `line ${lines[Math.floor(cell / size)]}, column ${(cell % size) + 1}`;
  const mult = headerNumber(table, 'mult');
  const event = { source, format: 'TRENTo text', size, values, mult, openRow, placeOf };
  return contentOf(event, options);
}

function readHdf5(file: Hdf5File, source: string, options: ReadOptions, key: string): EventContent {
  const shape = file.shape(key) ?? [];
  const [size] = shape;
  if (shape.length !== 2 || shape[1] !== size || size > MOST_CELLS_ACROSS) {
    throw new InputError(
      `${source} has the shape [${shape.join(', ')}]. ` +
        `Give a square of at most ${MOST_CELLS_ACROSS} cells across.`,
    );
  }
  const stored = file.attribute('mult', key);
  const mult = stored === undefined ? undefined : Number(stored);
  const placeOf = (cell: number): string => `cell [${Math.floor(cell / size)}][${cell % size}]`;
  const values = file.read(key);
  const event = { source, format: 'TRENTo HDF5', size, values, mult, placeOf };
  return { ...contentOf(event, options), header: headerOf(Object.entries(file.attributes(key))) };
}

/** The parts of a text that was joined from several files, each of which starts with `# event`. */
export function joinedEventsIn(whole: string): { name: string; text: string; firstLine: number }[] {
  const starts = Array.from(whole.matchAll(EVENT_LINE), (line) => [line.index, Number(line[1])]);
  // What stands above the first belongs to it, unless it is an event with no header.
  if (!ROW.test(whole.slice(0, starts[0]?.[0] ?? 0))) starts[0] = [0, starts[0]?.[1] ?? 0];
  else starts.unshift([0, 0]);
  let [firstLine, text] = [1, ''];
  return starts.map(([start, number], place) => {
    firstLine += countLines(text);
    text = whole.slice(start, starts[place + 1]?.[0]);
    return { name: `event_${number}`, text, firstLine };
  });
}

export const trento: FileFormat = {
  text: { recognises: () => true, read: readText },
  hdf5: {
    holds: "TRENTo's datasets event_0, event_1, …",
    eventsIn: (file) => numberedEvents(file, 'event_'),
    read: readHdf5,
  },
};
