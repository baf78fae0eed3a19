export {
  DamagedShardError,
  dataSchema,
  drawState,
  familySchema,
  labellingOf,
  openShards,
  planShards,
  type DataConfig,
  type DataDomain as DataSetting,
  type GenerateOptions,
  type GivenState,
  type GivenStatesPlan,
  type Labelling,
  type OpenShards,
  type Sample,
  type ShardHeader,
  type ShardPlan,
  type Split,
  type StateFamily as Family,
  type Trajectory,
} from '@ektlab/datasets';
export {
  parseFormula,
  writeStateFile,
  type Formula,
  type ImportedPairs,
  type ImportOptions,
  type StateFile,
  type StateRecord,
} from '@ektlab/formats';
export { generateShard, importPairs, labelStates, readStateFile } from './checked/datasets.js';

// Internals that 0.1.0 exported. They keep working.
export {
  /** @deprecated Internal to ektlab. */
  assertFamilyFits,
  /** @deprecated Internal to ektlab. */
  familiesOf,
  /** @deprecated Internal to ektlab. */
  heldOutStates,
  /** @deprecated Internal to ektlab. */
  previewShard,
  /** @deprecated Internal to ektlab. */
  toUnitTemperature,
  /** @deprecated Internal to ektlab. */
  type HeldOutState,
  /** @deprecated Internal to ektlab. */
  type ShardPreview,
} from '@ektlab/datasets';
export {
  /** @deprecated Internal to ektlab. */
  surveyDistribution,
} from './checked/datasets.js';
export {
  /** @deprecated Internal to ektlab. */
  assertStateFileWritable,
  /** @deprecated Internal to ektlab. */
  type Survey,
} from '@ektlab/formats';
export {
  /** @deprecated Internal to ektlab. */
  decodeText,
} from '@ektlab/io';
