export { writeShard } from '../shards/write.js';
export { previewShard } from './preview-shard.js';
