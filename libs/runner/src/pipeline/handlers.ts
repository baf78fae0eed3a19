import { EVENT_HANDLERS } from '@ektlab/events';
import type { JobHandlers } from '@ektlab/jobs';
import { refusedProgramJob } from '../programs/job.js';
import { STAGES } from './order.js';

const kinds = [...STAGES.flatMap(({ jobs }) => jobs), refusedProgramJob];

/** Every kind of job that a worker serves. */
export const HANDLERS: JobHandlers = {
  ...EVENT_HANDLERS,
  ...Object.fromEntries(kinds.map(({ name, perform }) => [name, perform])),
};
