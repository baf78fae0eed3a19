export { addressSpaceFlags } from './address-space.js';
export { moveIntoPlace, partialPath, writeAtomically } from './atomic-write.js';
export { counted, megabytes, percent, roughDuration, rounded, withDigits } from './format.js';
export { assertWhole, InputError, isInputError } from './input-error.js';
export { checkOptions, unknownOptions } from './options.js';
export { isLoopback } from './loopback.js';
export { surviveLostOutput } from './lost-output.js';
export { usableCores, usableMemory } from './machine.js';
export { makeFolder } from './make-folder.js';
export { packageFile, VERSION } from './package-files.js';
export { callback, having, numbers, OPTION, parseOptions, shownValue } from './parse-options.js';
export {
  closeChoice,
  fieldName,
  knownAs,
  parseOrExplain,
  suggestion,
  valueAt,
  type FieldPath,
  type Issue,
  type Problem,
  type Wording,
} from './problems.js';
export { createRandom, createSearchRandom, deriveSeed, shuffled, type Random } from './random.js';
export { instantiate, type SimdModule } from './simd-module.js';
export { createThreadPool, handedOver } from './thread-pool.js';
export { dot, orthonormalPart } from './vectors.js';
export { assertSparesInputs, assertWritable, namesOneOf } from './writable.js';
export { startWatchdog } from './watchdog.js';
