// An equation of state as rows of e, P, s and T, in GeV and fm: MUSIC's binary table of float64, or a text.
import { createHash } from 'node:crypto';
import { InputError, percent, rounded } from '@ektlab/base';
import { decodeText, openInput } from '@ektlab/io';
import { HBAR_C, tableOfRows, type EquationOfState } from '@ektlab/transport';
import { sort } from 'd3-array';
import { readNumberTable } from '../events/number-table.js';

const WANTED =
  "Give conformal, hotqcd, or a table with the columns e and P in GeV/fm³, s in 1/fm³ and T in GeV, as text or in MUSIC's binary form";
/** What a header may call each column, in the order that they have without one. */
const NAMES = {
  e: /^(e|ε|ed|eps|epsilon|energy|energydensity)$/,
  pressure: /^(p|pressure)$/,
  entropy: /^(s|sd|entropy|entropydensity)$/,
  temperature: /^(t|temp|temperature)$/,
};
const COLUMNS = [0, 1, 2, 3];
const ROW_BYTES = 32;
/** Of UTF-16, and of zip, NumPy and Excel, which the reader of texts names in its refusal. */
const SIGNATURES = ['\xff\xfe', '\xfe\xff', 'PK\x03\x04', '\x93NUMPY', '\xd0\xcf\x11\xe0'];
const LEAST_ROWS = 4;
/** How far Ts may be from e + P, in the rows above this e. A table's lowest rows are often a rough fit. */
const IDENTITY = { tolerance: 0.05, above: 0.01 };
/** The s/T³ of the hottest row, in natural units. It is 1.3 for massless pions, and 21 for three flavours. */
const ENTROPY_RANGE = [0.5, 100];

type Row = Record<keyof typeof NAMES, number> & { readonly place: string };

function rowOf([e, pressure, entropy, temperature]: readonly number[], place: string): Row {
  return { e, pressure, entropy, temperature, place };
}

/** MUSIC's table has no signature, but unlike a text it has zero bytes. */
function isBinary(bytes: Buffer): boolean {
  const start = bytes.toString('latin1', 0, 8);
  return bytes.includes(0) && !SIGNATURES.some((own) => start.startsWith(own));
}

function binaryRows(path: string, bytes: Buffer): Row[] {
  if (bytes.length % ROW_BYTES !== 0) {
    throw new InputError(
      `${path} is not text, and its ${bytes.length} bytes are not whole rows of four float64. If it was cut short, copy it again. ${WANTED}.`,
    );
  }
  return Array.from({ length: bytes.length / ROW_BYTES }, (_, row) =>
    rowOf(
      COLUMNS.map((column) => bytes.readDoubleLE(row * ROW_BYTES + 8 * column)),
      `row ${row + 1}`,
    ),
  );
}

/** The columns that a line of the header names, if it has one name for each column, and all four among them. */
function namedColumns(header: string, width: number): number[] | undefined {
  for (const line of header.split('\n').reverse()) {
    const names = line
      .toLowerCase()
      .replace(/\[.*?\]|\(.*?\)|["'#_]/g, '')
      .replace(/ density/g, 'density')
      .split(/[\s,;|]+/)
      .filter(Boolean);
    const columns = Object.values(NAMES).map((name) => names.findIndex((own) => name.test(own)));
    if (names.length === width && !columns.includes(-1)) return columns;
  }
  return undefined;
}

async function textRows(path: string, bytes: Buffer): Promise<Row[]> {
  function columnsIn(header: string, width: number): number[] {
    if (width < 4) throw new InputError(`${path} has ${width} of the four columns. ${WANTED}.`);
    return namedColumns(header, width) ?? COLUMNS;
  }
  const text = [decodeText(bytes, path)];
  const { rows, valueAt, lineOf } = await readNumberTable(path, text, {
    wanted: WANTED,
    columnsIn,
  });
  return Array.from({ length: rows }, (_, row) =>
    rowOf(
      COLUMNS.map((column) => valueAt(row, column)),
      `line ${lineOf(row)}`,
    ),
  );
}

/** Columns in another order, or in other units, break one of these. */
function faultOf(row: Row, below: Row | undefined, isLast: boolean): string | undefined {
  const { e, pressure, entropy, temperature } = row;
  if (![e, pressure, entropy, temperature].every((value) => value > 0 && value < Infinity)) {
    return 'not all of them are positive';
  }
  if (pressure > e) return 'P is above e';
  const excess = (temperature * entropy) / (e + pressure) - 1;
  if (e > IDENTITY.above && Math.abs(excess) > IDENTITY.tolerance) {
    return `Ts differs from e + P by ${percent(Math.abs(excess))}`;
  }
  if (below && entropy < below.entropy)
    return `s is lower than in ${below.place}, which has less e`;
  const reduced = entropy * (HBAR_C / temperature) ** 3;
  const isOdd = isLast && !(reduced > ENTROPY_RANGE[0] && reduced < ENTROPY_RANGE[1]);
  return isOdd ? `s/T³ is ${rounded(reduced, 3)}, where QCD has up to 21` : undefined;
}

/** The table, and a hash of the bytes that it was read from. */
export async function readEquationOfState(
  path: string,
): Promise<{ table: EquationOfState; digest: string }> {
  const file = await openInput(path);
  if ('hdf5' in file) {
    file.remove();
    throw new InputError(`${path} is an HDF5 file. ${WANTED}.`);
  }
  const bytes = await file.whole();
  const given = isBinary(bytes) ? binaryRows(path, bytes) : await textRows(path, bytes);
  // A table may start at the vacuum, and in a text its first pressures may be rounded to 0.
  const rows = sort(
    given.filter(({ e, pressure }) => !(e >= 0 && e < IDENTITY.above && pressure === 0)),
    ({ e }) => e,
  );
  rows.forEach((row, at) => {
    const fault = faultOf(row, rows[at - 1], at === rows.length - 1);
    if (!fault) return;
    const [e, p, s, t] = [row.e, row.pressure, row.entropy, row.temperature].map((x) =>
      rounded(x, 6),
    );
    throw new InputError(
      `${path}, ${row.place}: e = ${e}, P = ${p}, s = ${s} and T = ${t}, but ${fault}. ` +
        `Check the units, and name the columns in a header if they have another order. ${WANTED}.`,
    );
  });
  const rising = rows.filter(
    (row, at) => at === 0 || (row.e > rows[at - 1].e && row.entropy > rows[at - 1].entropy),
  );
  if (rising.length < LEAST_ROWS) {
    throw new InputError(
      `${path} has ${rising.length} states with a positive e. Give at least ${LEAST_ROWS}, up to the hottest cell of the hand-over.`,
    );
  }
  return { table: tableOfRows(rising), digest: createHash('sha256').update(bytes).digest('hex') };
}
