import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '@ektlab/base';

/** Room for the largest grid with its rates, at full precision. */
const MOST_BYTES = 512 * 2 ** 20;
export const LONGEST_LINE = 10_000;
const CHUNK_BYTES = 2 ** 16;

const FOREIGN_FORMATS: readonly (readonly [start: string, what: string])[] = [
  ['\x1f\x8b', 'is compressed with gzip. Unpack it first'],
  ['PK\x03\x04', 'is a zip archive, such as .xlsx or .npz. Save it as CSV or HDF5'],
  ['\xd0\xcf\x11\xe0', 'is an Excel workbook. Save it as CSV'],
  ['\x93NUMPY', 'is a NumPy array. Save it with numpy.savetxt or h5py'],
  ['\xff\xfe\0\0', 'is in UTF-32. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'is in UTF-32. Save it as UTF-8'],
];

export function assertTableSize(path: string, bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `${path} is larger than ${MOST_BYTES / 2 ** 20} MiB, the limit for a table. ` +
      'Keep fewer points, or save it as HDF5.',
  );
}

/** Digits are the same in UTF-8 and in every legacy code page, so only UTF-16 needs telling apart. */
function encodingOf(path: string, head: Buffer): string {
  const start = head.toString('latin1', 0, 8);
  const foreign = FOREIGN_FORMATS.find(([magic]) => start.startsWith(magic));
  if (foreign) throw new InputError(`${path} ${foreign[1]}.`);
  if (start.startsWith('\xff\xfe') || (head[0] > 0 && head[1] === 0)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || (head[0] === 0 && head[1] > 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a small file, in whichever encoding it was saved. */
export function decodeText(bytes: Buffer, path: string): string {
  return new TextDecoder(encodingOf(path, bytes)).decode(bytes);
}

function* readText(path: string): Generator<string> {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    let decoder: TextDecoder | undefined;
    // A pipe has no size to check beforehand.
    for (let total = 0, size; (size = readSync(descriptor, buffer)) > 0;) {
      assertTableSize(path, (total += size));
      const chunk = buffer.subarray(0, size);
      decoder ??= new TextDecoder(encodingOf(path, chunk));
      const text = decoder.decode(chunk, { stream: true });
      if (text.includes('\0')) {
        throw new InputError(`${path} is neither text nor HDF5. Save it as a table or with h5py.`);
      }
      yield text;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** How many lines start like a number. It takes a small part of the time that reading them does. */
export function countNumericLines(path: string): number {
  let count = 0;
  for (const text of readText(path)) count += text.match(/[\r\n] {0,30}[-+.]?\d/g)?.length ?? 0;
  return count;
}

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
  /** Whether the file stops in this line, with no line end. */
  readonly isOpen?: boolean;
}

export function lineError(path: string, line: Line, problem: string): InputError {
  return new InputError(`${path}, line ${line.number}: ${problem}`);
}

/** A piece of a file, fit for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** The lines of a text file with any line ends, read piece by piece. */
export function* readLines(path: string): Generator<Line> {
  let number = 0;
  let rest = '';
  const assertShort = (text: string): void => {
    if (text.length <= LONGEST_LINE) return;
    throw new InputError(
      `${path}, line ${number + 1}: it has more than ${LONGEST_LINE} characters. ` +
        'Put each point on a line of its own.',
    );
  };
  for (const text of readText(path)) {
    // A CR that ends the piece may be half of a CRLF, and so waits for the next piece.
    const lines = (rest + text).split(/\r\n|\n|\r(?!$)|[\x85\u2028\u2029]/);
    rest = lines.pop() ?? '';
    for (const line of lines) {
      assertShort(line);
      yield { text: line, number: ++number };
    }
    assertShort(rest);
  }
  // DOS ends a file with Ctrl-Z.
  yield { text: rest.replace('\x1a', ''), number: number + 1, isOpen: !rest.endsWith('\r') };
}
