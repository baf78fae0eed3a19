export { assertFamilyFits, drawState } from './families/draw.js';
export { heldOutStates, type HeldOutState } from './families/held-out.js';
export { familySchema, type StateFamily } from './families/schema.js';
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
export {
  type Sample,
  type ShardHeader,
  type Split,
  MOST_SHARD_NODES,
  SPLITS,
} from './shards/format.js';
export { DamagedShardError, previewShard, shardGrids, type ShardPreview } from './shards/read.js';
export { openShards, type OpenShards } from './shards/stream.js';
export { normalise } from './families/normalise.js';
export { readGridAxes } from './shards/grid-axes.js';
export { writeShard } from './shards/write.js';
