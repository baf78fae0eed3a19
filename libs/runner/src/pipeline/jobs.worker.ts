import { serveJobs } from '@ektlab/jobs';
import { HANDLERS } from './stages.js';

serveJobs(HANDLERS);
