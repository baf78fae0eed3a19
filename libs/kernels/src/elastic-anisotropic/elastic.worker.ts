import { handedOver } from '@ektlab/base';
import { runBatches, type BatchTask } from './batches.js';

export default (task: BatchTask): unknown => handedOver(runBatches(task));
