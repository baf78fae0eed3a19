export { assertFamilyFits, drawState } from './families/draw.js';
export { heldOutStates } from './families/held-out.js';
export { familySchema, type StateFamily } from './families/schema.js';
export { dataSchema, type DataConfig } from './labelling/data-schema.js';
export { generateShard } from './labelling/generate.js';
export { labelStates } from './labelling/label-states.js';
export {
  defaultCountsOn,
  familiesOf,
  labellingOf,
  planShards,
  type DataDomain,
  type LabelledShard,
  type ShardPlan,
} from './labelling/plan.js';
export { toUnitTemperature } from './labelling/snapshots.js';
export { type Sample, type Split, MOST_SHARD_NODES, SPLITS } from './shards/format.js';
export { shardGrids } from './shards/read.js';
export { COLUMNS, datasetsOf, joinSpecies } from './shards/species.js';
export { openShards, type OpenShards } from './shards/stream.js';
export { normalise } from './families/normalise.js';
export { readGridAxes } from './shards/grid-axes.js';
export { writeShard } from './shards/write.js';
