// Apart from base's own index, so that a thread or a quick command does not wait for zod to load.
export { callback, having, numbers, OPTION, parseOptions, shownValue } from './parse-options.js';
export {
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
