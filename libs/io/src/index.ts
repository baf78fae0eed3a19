export { compileFormula } from './formula/compile.js';
export { causeOf, loadHdf5 } from './hdf5/library.js';
export { openHdf5, openHdf5With, withHdf5, type Hdf5File } from './hdf5/read.js';
export {
  isMonotonic,
  ordersThatFit,
  readInOrder,
  sizeOf,
  squeeze,
  type ArrayAxis,
  type AxisOrder,
} from './hdf5/stored-array.js';
export { writeHdf5, type Hdf5Dataset } from './hdf5/write.js';
export { isHdf5File, openInput, type InputFile } from './input-file.js';
export { DELIMITERS, filledWidth, splitCells, type Delimiter } from './table/cells.js';
export { findTable, type Table } from './table/find-table.js';
export { cutShortError } from './table/last-number.js';
export {
  countLines,
  isComment,
  lineError,
  linesOf,
  quote,
  withoutCommentMark,
  type Line,
} from './table/lines.js';
export { isNumber, parseNumber } from './table/numbers.js';
export { createNumberReader, rowsOf, type Row, type RowShape } from './table/rows.js';
export { decodeText, writeText } from './text.js';
