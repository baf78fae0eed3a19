export { openShards, type OpenShards } from '@ektlab/datasets';
export {
  parseFormula,
  writeStateFile,
  type Formula,
  type StateFile,
  type StateRecord,
} from '@ektlab/formats';
export { readStateFile } from './checked/datasets.js';
