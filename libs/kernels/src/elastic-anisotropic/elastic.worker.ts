import { handedOver } from '@ektlab/base';
import { runBatches, type BatchTask } from './batches.js';

export default (tasks: BatchTask[]): unknown => handedOver(tasks.map(runBatches));
