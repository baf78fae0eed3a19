export { assertFamilyFits, drawState } from './families/draw.js';
export { heldOutStates, type HeldOutState } from './families/held-out.js';
export { familySchema, type StateFamily } from './families/schema.js';
export { parsePlaneFormula } from './formula/compile.js';
export { parseFormula, type Formula } from './formula/formula.js';
export { surveyDistribution, type Survey } from './formula/survey.js';
export { openHdf5, readHead, startsAsHdf5, type Hdf5File } from './hdf5/read.js';
export { writeHdf5, type Hdf5Dataset } from './hdf5/write.js';
export { dataSchema, type DataConfig } from './labelling/data-schema.js';
export { generateShard, type GenerateOptions } from './labelling/generate.js';
export type { LabelOptions } from './labelling/labeller.js';
export { labelStates, type GivenState, type GivenStatesPlan } from './labelling/label-states.js';
export {
  defaultCountsOn,
  familiesOf,
  labellingOf,
  planShards,
  type DataDomain,
  type Labelling,
  type ShardPlan,
} from './labelling/plan.js';
export { toUnitTemperature, type Trajectory } from './labelling/snapshots.js';
export type { Sample, ShardHeader, Split } from './shards/format.js';
export { importPairs, type ImportedPairs, type ImportOptions } from './shards/import-pairs.js';
export { DamagedShardError, previewShard, shardGrids, type ShardPreview } from './shards/read.js';
export { openShards, type OpenShards } from './shards/stream.js';
export { readStateFile, type StateFile } from './state-file/read-state-file.js';
export {
  assertStateFileWritable,
  writeStateFile,
  type StateRecord,
} from './state-file/write-state-file.js';
export { delimiterOf, filledWidth, splitCells, type Delimiter } from './table/cells.js';
export { isBlank, isComment, withoutTrailingComment } from './table/comments.js';
export { assertWholeNumber, cutShortError, endsInCell } from './table/last-number.js';
export { decodeText, lineError, quote, type Line } from './table/lines.js';
export { parseNumber } from './table/numbers.js';
