import { serveTasks } from '../thread-pool.js';
import { depositBatches } from './batches.js';

serveTasks(depositBatches);
