import { serveJobs } from '@ektlab/jobs';
import { EVENT_HANDLERS } from './job.js';

serveJobs(EVENT_HANDLERS);
