import { serveTasks } from '../thread-pool.js';
import { runBatches } from './batches.js';

serveTasks(runBatches);
