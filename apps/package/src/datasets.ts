export { openShards, type OpenShards } from '@ektlab/datasets';
export {
  parseFormula,
  readStateFile,
  writeStateFile,
  type Formula,
  type StateFile,
  type StateRecord,
} from '@ektlab/formats';
