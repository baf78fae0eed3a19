import { serveTasks, transferred } from '@ektlab/base';
import { runBatches, type BatchTask } from './batches.js';

export default serveTasks((tasks: BatchTask[]) => transferred(tasks.map(runBatches)));
