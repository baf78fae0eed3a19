export { compileFormula } from './formula/compile.js';
export { causeOf, loadHdf5 } from './hdf5/library.js';
export { Hdf5File, openHdf5, sizeOf, squeeze, withHdf5 } from './hdf5/read.js';
export { writeHdf5, type Hdf5Dataset } from './hdf5/write.js';
export { readIni, type IniEntry } from './ini.js';
export { isHdf5File, openInput, type InputBytes } from './input-file.js';
export { DELIMITERS, filledWidth, splitCells, type Delimiter } from './table/cells.js';
export { cutShortError } from './table/last-number.js';
export {
  countLines,
  isComment,
  lineError,
  linesOf,
  linesOfPieces,
  quote,
  withoutCommentMark,
  type Line,
} from './table/lines.js';
export { isNumber, parseNumber } from './table/numbers.js';
export { findTable, readRows, streamTable, type RowVisitor, type Table } from './table/table.js';
export { decodeBlocks, decodeText, writeText } from './text.js';
