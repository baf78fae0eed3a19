export { compileFormula, parsePlaneFormula } from './formula/compile.js';
export { causeOf, loadHdf5 } from './hdf5/library.js';
export { openHdf5, readHead, startsAsHdf5, openHdf5With, type Hdf5File } from './hdf5/read.js';
export {
  isMonotonic,
  ordersThatFit,
  readInOrder,
  longDimensions,
  sizeOf,
  squeeze,
  type ArrayAxis,
  type AxisOrder,
} from './hdf5/stored-array.js';
export { writeHdf5, type Hdf5Dataset } from './hdf5/write.js';
export {
  delimiterOf,
  filledWidth,
  splitCells,
  rowCells,
  DELIMITERS,
  type Delimiter,
} from './table/cells.js';
export {
  isBlank,
  isComment,
  withoutTrailingComment,
  withoutCommentMark,
  timeIn,
} from './table/comments.js';
export { assertWholeNumber, cutShortError, endsInCell } from './table/last-number.js';
export {
  decodeText,
  lineError,
  quote,
  assertTableSize,
  LONGEST_LINE,
  countNumericLines,
  readLines,
  type Line,
} from './table/lines.js';
export { parseNumber, isNumber } from './table/numbers.js';
