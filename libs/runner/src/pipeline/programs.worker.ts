import { serveJobs } from '@ektlab/jobs';
import { programJob } from '../programs/job.js';
import { HANDLERS } from './stages.js';

serveJobs({ ...HANDLERS, [programJob.name]: programJob.perform });
