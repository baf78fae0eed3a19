// TRENTo 2 writes a square of τT^ττ in GeV/fm², with rows along y. TRENTo-3D writes one for each η:
// as [η][y][x] in version 2.0, and as [y][x][η] in that of 2018. Only the latter may store its steps.
import { InputError, rounded, withDigits } from '@ektlab/base';
import { cutShortError, sizeOf, type Hdf5File, type Line } from '@ektlab/io';
import { sum } from 'd3-array';
import { divideByTime } from './event-time.js';
import {
  agree,
  chooseStep,
  MOST_CELLS_ACROSS,
  type EventContent,
  type ReadOptions,
  type Step,
} from './event.js';
import { numberedEvents, type FileFormat } from './file-format.js';
import { headerOf } from './header.js';
import { headerNumber, type NumberTable } from './number-table.js';
import { takeSlices } from './slices.js';
import {
  areaOf,
  chooseLayout,
  indexIn,
  VERSIONS,
  type Layout,
  type TrentoBlock,
} from './trento-layout.js';

/** Checked before a compressed dataset is unpacked. It is four times 201³. */
const MOST_CELLS = 2 ** 25;
/** The later releases of 2018 make each event a group, with this dataset in it. */
const DENSITY = 'matter_density';

interface TrentoEvent extends TrentoBlock {
  readonly kind: 'text' | 'HDF5';
  /** The ways in which the values may lie. */
  readonly layouts: readonly Layout[];
  readonly openRow?: Line;
  placeOf(index: number): string;
}

/** `mult` and the values are rounded, and the step that was typed had few digits. */
function stepFrom(mult: number, total: number): number {
  const step = Math.sqrt(mult / total);
  const round = rounded(step, 3);
  return agree(step, round) ? round : step;
}

function stepOfOneSlice(event: TrentoEvent, given?: number): { step: Step; warnings: string[] } {
  const { source, values, mult, openRow } = event;
  if (event.step || mult === undefined) {
    return { step: chooseStep(source, event.step, given), warnings: [] };
  }
  const own = { step: stepFrom(mult, sum(values)), from: 'its mult' };
  const isOdd = own.step !== rounded(own.step, 3);
  if (isOdd && openRow && !(given !== undefined && agree(given, own.step))) {
    const sign = `its mult gives a step of ${rounded(own.step, 6)} fm, which is not round`;
    throw cutShortError(source, openRow, sign);
  }
  const warning = `${source}: its mult gives a step of ${withDigits(own.step, 6)} fm, which is not round. If the values were rescaled, remove the mult and give --step.`;
  return { step: chooseStep(source, own, given), warnings: isOdd ? [warning] : [] };
}

function assertEnergies({ source, values, placeOf }: TrentoEvent): void {
  const bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) {
    throw new InputError(
      `${source}, ${placeOf(bad)}: the energy is ${values[bad]}. Give 0 or a positive number.`,
    );
  }
  if (!values.some(Boolean))
    throw new InputError(`${source} is zero in every cell. Leave this event out.`);
}

function contentOf(event: TrentoEvent, options: ReadOptions): EventContent {
  const { source, values, layouts } = event;
  assertEnergies(event);
  const isFlat = layouts[0].slices === 1;
  const { layout, step, zeroAt, warnings } = isFlat
    ? { layout: layouts[0], zeroAt: 0, ...stepOfOneSlice(event, options.step) }
    : { warnings: [], ...chooseLayout(event, layouts, options) };
  const { size: nx, rows: ny = nx, slices: count } = layout;
  const [x0, y0] = [nx, ny].map((cells) => ((1 - cells) / 2) * step.step);
  const plane = { nx, ny, dx: step.step, dy: step.step, x0, y0 };
  const taken = takeSlices(source, plane, { count, zeroAt, own: event.etaStep }, options);
  const area = areaOf(layout);
  const given = new Float64Array(taken.count * area).map(
    (_, cell) => values[indexIn(layout, taken.first + Math.floor(cell / area), cell % area)],
  );
  if (!given.some(Boolean)) {
    throw new InputError(
      `${source} is zero in the slice at η = ${options.slice}. Give another --slice.`,
    );
  }
  const format = `${isFlat ? 'TRENTo' : VERSIONS[layout.etaAxis]} ${event.kind}`;
  return {
    lattice: { ...plane, ...taken.along },
    energy: divideByTime(source, given, options),
    reading: { format, step: step.from, slices: taken.words, units: 'τT^ττ in GeV/fm²' },
    warnings,
  };
}

function statedStep(value: number | string | undefined, from: string): Step | undefined {
  return value === undefined ? undefined : { step: Number(value), from };
}

/** With no more rows than columns, a text is a square or was cut short, unless the user knows better. */
function layoutsOfText({ rows, width }: NumberTable, { etaAxis }: ReadOptions): Layout[] {
  const layouts: Layout[] = [
    { size: width, slices: rows / width, etaAxis: 'first' },
    { size: Math.sqrt(rows), slices: width, etaAxis: 'last' },
  ];
  const [first, last] = layouts.map(({ size, slices }) => [size, slices].every(Number.isInteger));
  if (rows > width) return layouts.filter((_, at) => [first, last][at]);
  if (last && etaAxis === 'last') return [layouts[1]];
  return first ? [layouts[0]] : [];
}

function readText(table: NumberTable, options: ReadOptions): EventContent {
  const { path: source, rows, width, valueAt, lineOf, openRow } = table;
  const shape = `${rows} rows of ${width} numbers`;
  const layouts = layoutsOfText(table, options);
  if (layouts.length === 0) {
    throw new InputError(
      `${source} has ${shape}, from line ${lineOf(0)}. TRENTo writes a square, TRENTo-3D one for each η, and a table of ` +
        'cells has 4, 7, 8, 12, 13, 18, 19 or 28 columns. If the file was cut short, copy it again.',
    );
  }
  const rowOf = (index: number): number => Math.floor(index / width);
  const inHeader = (key: string): Step | undefined =>
    statedStep(headerNumber(table, key), 'its header');
  const event: TrentoEvent = {
    source,
    kind: 'text',
    shape,
    layouts,
    values: new Float64Array(rows * width).map((_, index) => valueAt(rowOf(index), index % width)),
    mult: headerNumber(table, 'mult'),
    step: inHeader('(?:grid-step(?!-)|dxy)'),
    etaStep: inHeader('(?:grid-step-eta|deta)'),
    openRow,
    placeOf: (index) => `line ${lineOf(rowOf(index))}, column ${(index % width) + 1}`,
  };
  return contentOf(event, options);
}

/**
 * A dataset that names its `axes` need not be square. Of the others, the release of 2018 always
 * stores `deta`, so a `mult` without it is of version 2.0.
 */
function layoutsOfDataset(
  shape: readonly number[],
  { axes, deta, mult }: Record<string, unknown>,
  { etaAxis }: ReadOptions,
): Layout[] {
  const [a, b, c = 1] = shape;
  const fits = b <= MOST_CELLS_ACROSS && sizeOf(shape) > 0 && sizeOf(shape) <= MOST_CELLS;
  if (!fits || shape.length > 3) return [];
  if (axes === ['eta', 'y', 'x'].slice(-shape.length).join() && shape.length > 1) {
    const [size, rows, slices = 1] = shape.toReversed();
    return Math.max(size, rows) > MOST_CELLS_ACROSS
      ? []
      : [{ size, rows, slices, etaAxis: 'first' }];
  }
  const first: Layout[] = b === c ? [{ size: b, slices: a, etaAxis: 'first' }] : [];
  const last: Layout[] = a === b ? [{ size: a, slices: c, etaAxis: 'last' }] : [];
  if (shape.length === 2) return last;
  if (a !== b || b !== c || etaAxis) return [...first, ...last];
  if (deta !== undefined) return last;
  return mult === undefined ? [...first, ...last] : first;
}

function readHdf5(file: Hdf5File, source: string, options: ReadOptions, key: string): EventContent {
  const dataset = file.names(key).includes(DENSITY) ? `${key}/${DENSITY}` : key;
  const sizes = file.shape(dataset) ?? [];
  const shape = `the shape [${sizes.join(', ')}]`;
  const attributes = file.attributes(key);
  const layouts = layoutsOfDataset(sizes, attributes, options);
  if (layouts.length === 0) {
    throw new InputError(
      `${source} has ${shape}. Give a square of at most ${MOST_CELLS_ACROSS} cells across, ` +
        `or one for each η, with at most ${MOST_CELLS} cells in all.`,
    );
  }
  const mult = file.attribute('mult', key);
  const indicesOf = (index: number): number[] =>
    sizes.map((size, at) => Math.floor(index / sizeOf(sizes.slice(at + 1))) % size);
  const event: TrentoEvent = {
    source,
    kind: 'HDF5',
    shape,
    layouts,
    values: file.read(dataset),
    mult: mult === undefined ? undefined : Number(mult),
    step: statedStep(file.attribute('dxy', key), 'its dxy'),
    etaStep: statedStep(file.attribute('deta', key), 'its deta'),
    placeOf: (index) => `cell [${indicesOf(index).join('][')}]`,
  };
  return { ...contentOf(event, options), header: headerOf(Object.entries(attributes)) };
}

export const trento: FileFormat = {
  text: { recognises: () => true, read: readText },
  hdf5: {
    holds: "TRENTo's datasets event_0, event_1, …",
    eventsIn: (file) => numberedEvents(file, 'event_'),
    read: readHdf5,
  },
};
